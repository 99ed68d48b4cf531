package io.gridstate.session.memory;

import static io.gridstate.session.Fixtures.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridstate.session.Fixtures;
import io.gridstate.session.SessionStore;
import io.gridstate.session.Sessions;
import io.gridstate.session.batch.Preview;
import io.gridstate.session.history.HistoryBudget;
import io.gridstate.session.settings.Limits;
import io.gridstate.session.settings.Refusal;
import io.gridstate.session.settings.ReplyOptions;
import io.gridstate.session.settings.SessionDefinition;
import io.gridstate.session.store.InMemorySessionStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeapTest {
    @Test
    void requestsHaveWhatTheSessionsLeaveAndSmallOnesAlwaysPass() {
        Heap heap = new Heap(1000, 500, 160);
        heap.charge(300);
        try (Lease large = heap.lease();
                Lease other = heap.lease()) {
            assertThat(refusal(() -> large.part(1).cover(541)).kind()).isEqualTo(Refusal.Kind.TOO_LARGE);
            large.part(2).cover(270);

            assertThat(other.part(1).tryCover(11)).isFalse();
            assertThat(other.part(1).tryCover(10)).isTrue();
            assertThat(heap.residentRoom()).isEqualTo(150);
        }
        assertThat(heap.leased()).isZero();
    }

    @Test
    void aBatchWhoseEstimatesFindNoRoomIsNotApplied() {
        Heap heap = new Heap(2 << 20, 0, 0);
        ReplyOptions full = new ReplyOptions(true, false);
        try (Sessions sessions = Fixtures.sessions(Fixtures.inMemory());
                Lease own = heap.lease()) {
            sessions.create(SessionDefinition.of("s", "gfm"));
            Runnable send = () -> sessions.measure("s", Fixtures.frames(0, 200), full, Preview.NONE, own.part(1));
            try (Lease other = heap.lease()) {
                other.part(1).cover(1_500_000);
                assertThat(refusal(send).code()).isEqualTo("too-busy");
                assertThat(sessions.describe("s").frames()).isZero();
            }
            send.run();
            assertThat(sessions.describe("s").frames()).isEqualTo(200);
        }
    }

    @ParameterizedTest
    @CsvSource({"sm, false", "sm, true", "gfl, false", "genrou, true"})
    void whatIsCountedForEstimatesCoversThem(String device, boolean covariance) {
        Heap heap = Heap.unlimited();
        try (Sessions sessions = Fixtures.sessions(Fixtures.inMemory())) {
            sessions.create(SessionDefinition.of("s", device));
            Allowance memory = heap.lease().part(1);
            int frames = 3000;

            long held = Footprint.of(sessions.measure(
                    "s", Fixtures.frames(0, frames), new ReplyOptions(covariance, false), Preview.NONE, memory));

            assertThat(heap.leased()).isBetween(held, 3 * held);
        }
    }

    @Test
    void largerFiltersFillTheSessionsMemorySooner() {
        assertThat(sessionsThatFit("gfl")).isPositive().isLessThan(sessionsThatFit("sm"));
    }

    @ParameterizedTest
    @CsvSource({"gfm", "gfl", "sm", "genrou"})
    void aRunningSessionWithoutHistoryHoldsUnder32Kilobytes(String device) {
        HistoryBudget budget = HistoryBudget.unlimited();
        try (Sessions sessions = Fixtures.sessions(new InMemorySessionStore(budget))) {
            sessions.create(SessionDefinition.of("earlier", device));
            sessions.create(SessionDefinition.of("first", device));
            sessions.delete("earlier");
            long before = budget.usedBySessions();
            System.gc(); // What sessions share must not be forgotten with an earlier one.
            sessions.create(SessionDefinition.of("s", device));
            sessions.measure("s", Fixtures.frames(0, 200), ReplyOptions.DEFAULT);

            assertThat(budget.usedBySessions() - before).isBetween(15_000L, 32_000L);
        }
    }

    @Test
    void theDefaultsAddUpToLessThanTheHeap() {
        assertThat(Limits.DEFAULT.sessionMemory().toBytes() + Limits.DEFAULT.heavyShare() + Limits.FOR_SMALL_REQUESTS)
                .isLessThanOrEqualTo(Limits.USABLE);
        assertThat(Limits.USABLE).isLessThan(Runtime.getRuntime().maxMemory());
    }

    private static int sessionsThatFit(String device) {
        Heap heap = new Heap(Long.MAX_VALUE, 16 << 20, 0);
        SessionStore store = new InMemorySessionStore(new HistoryBudget(Long.MAX_VALUE, heap, 1));
        try (Sessions sessions = Fixtures.sessions(store)) {
            Refusal full = refusal(() -> {
                while (true) {
                    sessions.create(SessionDefinition.of("s" + store.size(), device));
                }
            });
            assertThat(full.limit()).isEqualTo("session-memory");
            int count = store.size();
            store.ids().forEach(sessions::delete);
            assertThat(heap.residentRoom()).isEqualTo(heap.residentLimit());
            return count;
        }
    }
}
