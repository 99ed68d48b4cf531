package io.gridstate.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hipparchus.stat.StatUtils.geometricMean;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gridstate.estimator.Estimate;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.ReferenceCase;
import io.gridstate.estimator.factory.Estimators;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

/** The default filter on recordings that other programs made. */
class ReferenceSuitesTest {
    @Test
    void halvesThePapersErrorOnTheIndependentImplementationsEvents() throws IOException {
        List<Trial.Score> scores = scores(Path.of("src/test/resources/accuracy"), "paperRmse");
        double[] ratios = scores.stream()
                .mapToDouble(score -> geometricMean(score.rmse()))
                .toArray();
        var coverage = scores.stream().mapToDouble(Trial.Score::meanCoverage).summaryStatistics();
        assertThat(scores).hasSize(26);
        assertThat(geometricMean(ratios)).isLessThanOrEqualTo(0.5);
        assertThat(Arrays.stream(ratios)).allMatch(ratio -> ratio <= 1.1);
        assertThat(coverage.getAverage()).isBetween(0.92, 0.98);
        assertThat(coverage.getMin()).isGreaterThanOrEqualTo(0.75);
    }

    @Test
    void followsTheMachinesOfPsseAndOpenIpsl() throws IOException {
        Path folder = Path.of("../shared/data/simulators");
        assumeTrue(
                Files.exists(folder) || "true".equals(System.getenv("CI")),
                "These traces are not ours to distribute, and " + folder + " is absent");
        List<Trial.Score> scores = scores(folder, "limitRmse");
        assertThat(scores)
                .hasSize(3)
                .allMatch(score -> Arrays.stream(score.rmse()).allMatch(share -> share <= 1));
    }

    /** Each RMSE is relative to the figure that the case holds under {@code yardstick}. */
    private static List<Trial.Score> scores(Path folder, String yardstick) throws IOException {
        List<Trial.Score> scores = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                scores.add(score(new ReferenceCase(JsonMapper.shared().readTree(file)), yardstick));
            }
        }
        return scores;
    }

    private static Trial.Score score(ReferenceCase reference, String yardstick) {
        Estimator estimator = Estimators.of(reference.settings().build());
        List<Estimate> estimates = reference.run(estimator);
        List<String> names = List.copyOf(reference.json().get(yardstick).propertyNames());
        double[] rmse = new double[names.size()];
        double[] coverage = new double[names.size()];
        for (int s = 0; s < names.size(); s++) {
            int i = estimator.stateNames().indexOf(names.get(s));
            double[] truth = ReferenceCase.array(reference.json().get("truth").get(names.get(s)));
            for (int k = 0; k < truth.length; k++) {
                double squared = Math.pow(estimates.get(k).state()[i] - truth[k], 2);
                rmse[s] += squared / truth.length;
                coverage[s] += squared <= 1.96 * 1.96 * estimates.get(k).variance()[i] ? 1.0 / truth.length : 0;
            }
            rmse[s] = Math.sqrt(rmse[s])
                    / reference.json().get(yardstick).get(names.get(s)).asDouble();
        }
        return new Trial.Score(rmse, coverage);
    }
}
