package io.gridstate.estimator.step;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Scratch space that belongs to a thread, so that a session at rest holds only its mean and covariance. A workspace
 * must carry nothing from one step to the next that could change a result.
 */
public final class Workspaces {
    private static final int KEPT_PER_THREAD = 8;
    private static final ThreadLocal<Workspaces> OWN = ThreadLocal.withInitial(Workspaces::new);

    private final Map<Object, Object> byShape = new LinkedHashMap<>(16, 0.75f, true);
    private Object lastShape = this;
    private Object last = this;

    private Workspaces() {}

    /** This thread's workspace for a shape: a value that is equal for all estimators that can share one. */
    public static <T> T get(Object shape, Class<T> type, Supplier<T> maker) {
        Workspaces own = OWN.get();
        // Hashing a shape would cost more than this test, and one session's frames come in runs.
        @SuppressWarnings("ReferenceEquality")
        boolean same = own.lastShape == shape;
        if (!same) {
            own.last = own.find(shape, maker);
            own.lastShape = shape;
        }
        return type.cast(own.last);
    }

    private Object find(Object shape, Supplier<?> maker) {
        Object workspace = byShape.get(shape);
        if (workspace == null) {
            if (byShape.size() == KEPT_PER_THREAD) {
                byShape.remove(byShape.keySet().iterator().next());
            }
            workspace = maker.get();
            byShape.put(shape, workspace);
        }
        return workspace;
    }
}
