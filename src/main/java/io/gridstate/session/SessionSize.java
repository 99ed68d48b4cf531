package io.gridstate.session;

import io.gridstate.device.DeviceSchema;
import io.gridstate.estimator.Estimator;
import io.gridstate.session.batch.SessionSetup;
import io.gridstate.session.history.HistoryBudget;
import io.gridstate.session.memory.Footprint;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The memory that a session takes without its history, and the budget that it is charged to. */
final class SessionSize {
    /** Bytes: its lock, its entries in the store's maps, and an empty history. */
    private static final int PLACE_IN_STORE = 600;
    /** The scratch space of a thread that runs a filter is up to so many times as large as the filter's state. */
    private static final int WORKSPACE = 21;
    /** One setup for each device type. What a session holds in common with it, such as defaults, is not its cost. */
    private static final Map<DeviceSchema, WeakReference<SessionSetup>> SIBLINGS =
            Collections.synchronizedMap(new WeakHashMap<>());

    private final SessionSetup setup;
    private final Supplier<Object[]> parts;
    private HistoryBudget budget = HistoryBudget.unlimited();
    private long charged;

    /** Held, so that a collection does not change what this session and the next are charged. */
    private @Nullable SessionSetup sibling;
    /** 0 until it is needed. */
    private long bytes;
    /** Those of them that were added since it was measured. */
    private long added;
    /** 0 until it is needed. */
    private long workspaceBytes;

    /** @param parts what the session holds now, beside its setup */
    SessionSize(SessionSetup setup, Supplier<Object[]> parts) {
        this.setup = setup;
        this.parts = parts;
    }

    long bytes() {
        if (bytes == 0) {
            sibling = findSibling();
            bytes = PLACE_IN_STORE + Footprint.beside(sibling, setup, parts.get());
        }
        return bytes;
    }

    /** Events and a plant's records make a session larger, but not this. */
    long workspaceBytes() {
        if (workspaceBytes == 0) {
            Estimator estimator = setup.estimator();
            workspaceBytes = WORKSPACE * Footprint.beside(estimator, estimator.newState());
        }
        return workspaceBytes;
    }

    void chargeTo(HistoryBudget other) {
        budget.chargeSession(-charged);
        budget = other;
        charged = bytes();
        budget.chargeSession(charged);
    }

    void measureAgain() {
        bytes = 0;
        added = 0;
        chargeTo(budget);
    }

    /** Counts what may have been added. A fault gives every session events at once, and measuring them all anew is slow. */
    void add(Object news) {
        long more = Footprint.of(news);
        added += more;
        bytes = bytes() + more;
        if (added > bytes / 4) {
            measureAgain();
        } else {
            chargeTo(budget);
        }
    }

    private @Nullable SessionSetup findSibling() {
        WeakReference<SessionSetup> known = SIBLINGS.get(setup.schema());
        SessionSetup other = known == null ? null : known.get();
        if (other == null) {
            SIBLINGS.put(setup.schema(), new WeakReference<>(setup));
            return null;
        }
        return other.definition().id().equals(setup.definition().id()) ? null : other;
    }
}
