package io.gridstate.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gridstate.device.GridForming;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The simulator against two others. */
class ReferenceTraceTest {
    @ParameterizedTest
    @ValueSource(strings = {"G1", "G9", "G10"})
    void theFaultAtBus21MatchesAnIndependentSimulation(String device) throws IOException {
        List<String> lines;
        try (InputStream in = getClass().getResourceAsStream("/ieee39/fault-bus21-" + device + ".csv")) {
            lines = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
        }
        double[][] rows = numbers(lines.subList(1, lines.size()));

        Trace trace = Scenario.ieee39()
                .withEvents(Scenario.PAPER_FAULT)
                .run(column(rows, 0))
                .trace(device);

        assertThat(lines.get(0))
                .isEqualTo("t,v_r,v_i,i_r,i_i,"
                        + String.join(",", trace.type().schema().stateNames()));
        double worst = 0;
        for (int k = 0; k < rows.length; k++) {
            double[] ours = Stream.of(
                            trace.instant().inputs()[k], trace.instant().outputs()[k], trace.states()[k])
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
            for (int i = 0; i < ours.length; i++) {
                worst = Math.max(worst, Math.abs(ours[i] - rows[k][i + 1]));
            }
        }
        System.out.println(device + " differs from the reference by at most " + worst);
        assertThat(worst).isLessThan(1e-4);
    }

    @Test
    void theGridFormingInverterFollowsPscadThroughASetPointStep() throws IOException {
        Path file = Path.of("../shared/data/pscad/droop-theta.csv");
        assumeTrue(
                Files.exists(file) || "true".equals(System.getenv("CI")),
                "PSCAD's trace is not ours to distribute, and " + file + " is absent");
        double[][] rows = numbers(Files.readAllLines(file));
        Map<String, Double> parameters = Map.of(
                "k_p",
                0.05,
                "omega_z",
                10 * Math.PI,
                "omega_f",
                1000.0,
                "kp_v",
                0.59,
                "ki_v",
                736.0,
                "kp_c",
                1.27,
                "ki_c",
                14.3,
                "l_g",
                0.2020626);
        Scenario atRest = Scenario.infiniteBus(
                        new GridForming(), new double[] {1.00001, 0}, new double[] {0.499995, 0.0051047})
                .withParameters("G1", parameters);
        double pRef = atRest.run(new double[] {0}).trace("G1").parameters().get("p_ref");

        double[] theta = atRest.withEvents(new Event.SetPointStep("G1", "p_ref", 0.7 - pRef, 10, Event.LASTING))
                .run(column(rows, 0))
                .trace("G1")
                .state("theta_oc");

        double worst = 0;
        for (int k = 0; k < rows.length; k++) {
            worst = Math.max(worst, Math.abs(theta[k] - rows[k][1]));
        }
        System.out.println("theta_oc differs from PSCAD by at most " + worst);
        assertThat(worst).isLessThan(1.5e-3);
    }

    private static double[][] numbers(List<String> lines) {
        return lines.stream()
                .map(line -> Arrays.stream(line.split(",", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double[] column(double[][] rows, int index) {
        return Arrays.stream(rows).mapToDouble(row -> row[index]).toArray();
    }
}
