package io.gridstate.session.batch;

import static io.gridstate.session.Fixtures.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridstate.session.Fixtures;
import io.gridstate.session.memory.Allowance;
import io.gridstate.session.memory.Heap;
import io.gridstate.session.settings.Limits;
import io.gridstate.session.settings.ReplyOptions;
import io.gridstate.session.settings.SessionDefinition;
import org.junit.jupiter.api.Test;

class ReplayedEstimatesTest {
    @Test
    void aRecordingGivesTheSameResultWhereItsEstimatesDoNotFit() {
        RecordingResult held = estimate(Allowance.unlimited());
        RecordingResult replayed = estimate(new Heap(5 << 20, 0, 0).lease().part(1));

        assertThat(held.estimates().estimates()).isNotInstanceOf(ReplayedEstimates.class);
        assertThat(replayed.estimates().estimates()).isInstanceOf(ReplayedEstimates.class);
        assertThat(text(replayed).equals(text(held))).isTrue();
        assertThat(text(replayed.estimates().estimates().get(3)))
                .isEqualTo(text(held.estimates().estimates().get(3)));
    }

    private static RecordingResult estimate(Allowance memory) {
        return new RecordingEstimator(Fixtures.CATALOGUE, Limits.DEFAULT)
                .run(
                        SessionDefinition.of("s", "sm"),
                        Fixtures.frames(0, 3000),
                        new ReplyOptions(true, false),
                        false,
                        memory);
    }
}
