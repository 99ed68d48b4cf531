package io.gridstate.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridstate.ingest.Timestamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import tools.jackson.databind.json.JsonMapper;

class HistoryTest {
    @Property(tries = 200, seed = "3")
    void holdsJustTheLatestEstimates(
            @ForAll @IntRange(max = 20) int capacity,
            @ForAll @Size(max = 8) List<@IntRange(max = 12) Integer> batches) {
        History history = new History(capacity, 2, 1);
        List<FrameEstimate> all = new ArrayList<>();
        for (int size : batches) {
            List<FrameEstimate> batch = IntStream.range(all.size(), all.size() + size)
                    .mapToObj(HistoryTest::estimate)
                    .toList();
            history.addAll(batch);
            all.addAll(batch);
        }

        int dropped = Math.max(0, all.size() - capacity);
        assertThat(text(history.between(Long.MIN_VALUE, Long.MAX_VALUE)))
                .isEqualTo(text(all.subList(dropped, all.size())));
        assertThat(history.lastDropped()).isEqualTo(dropped == 0 ? Optional.empty() : Optional.of(time(dropped - 1)));
        for (int k = 0; k <= all.size(); k++) {
            assertThat(history.at(time(k)).isPresent()).isEqualTo(k >= dropped && k < all.size());
        }
    }

    private static FrameEstimate estimate(int k) {
        double[] none = {};
        double[] state = {k, -k};
        double[] variance = {k + 1, k + 2};
        return switch (k % 3) {
            case 0 -> new FrameEstimate(time(k), "waiting", none, none, null, none, Double.NaN);
            case 1 -> new FrameEstimate(time(k), "predicted", state, variance, null, none, Double.NaN);
            default -> new FrameEstimate(time(k), "ok", state, variance, null, new double[] {k + 3}, k + 4);
        };
    }

    private static Timestamp time(int k) {
        return Timestamp.parse(Integer.toString(k));
    }

    private static String text(List<FrameEstimate> estimates) {
        return JsonMapper.shared().writeValueAsString(estimates);
    }
}
