package io.gridstate.accuracy;

import io.gridstate.device.DeviceType;
import io.gridstate.estimator.Calibration;
import io.gridstate.estimator.CovarianceSetting;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.estimator.Frame;
import io.gridstate.estimator.factory.Estimators;
import io.gridstate.study.Event;
import io.gridstate.study.Meter;
import io.gridstate.study.Scenario;
import io.gridstate.study.Signals;
import io.gridstate.study.Trace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.hipparchus.stat.descriptive.rank.Median;

/** Calibration from a value on file that is 20 % off, with a cold start. Argument: the records for each row. */
public final class CalibrationStudy {
    record Target(String device, String name, String parameter, double rate) {}

    static final List<Target> TARGETS = List.of(
            new Target("sm", "G1", "H", 30),
            new Target("genrou", "G1", "H", 30),
            new Target("gfm", "G9", "k_p", 30),
            new Target("gfl", "G10", "kp_pll", 60));

    /** Errors and half-widths are relative to the truth; the rest are shares of the records. */
    record Row(
            double medianError, double withinFivePercent, double medianHalfWidth, double coverage, double determined) {}

    private CalibrationStudy() {}

    public static void main(String[] args) {
        int records = args.length > 0 ? Integer.parseInt(args[0]) : 60;
        System.out.println(
                "| Parameter | Record | Noise (pu) | Median error | Within 5 % | Median 95 % half-width | Interval holds the truth | Determined |");
        System.out.println("|---|---|---|---|---|---|---|---|");
        for (Target target : TARGETS) {
            for (boolean excited : new boolean[] {true, false}) {
                for (double noise : new double[] {0.001, 0.01}) {
                    Row row = run(target, excited, noise, 0.25, records);
                    System.out.printf(
                            Locale.ROOT,
                            "| `%s` `%s` | %s | %s | %.1f %% | %.0f %% | %.1f %% | %.0f %% | %.0f %% |%n",
                            target.device(),
                            target.parameter(),
                            excited ? "excited" : "quiet",
                            noise,
                            100 * row.medianError(),
                            100 * row.withinFivePercent(),
                            100 * row.medianHalfWidth(),
                            100 * row.coverage(),
                            100 * row.determined());
                }
            }
        }
    }

    /** The prior's standard deviation is {@code prior} times the value on file. */
    static Row run(Target target, boolean excited, double noise, double prior, int records) {
        double[] errors = new double[records];
        double[] widths = new double[records];
        double close = 0;
        double covered = 0;
        double determined = 0;
        for (int seed = 0; seed < records; seed++) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            Trace trace = record(target, excited, random);
            double truth = trace.parameters().get(target.parameter());
            double onFile = truth * (seed % 2 == 0 ? 1.2 : 0.8);
            var stated = new CovarianceSetting.Scalar(noise * noise);
            var settings = EstimatorSettings.of(trace.type())
                    .inputNoise(stated)
                    .outputNoise(stated)
                    .parameters(Map.of(target.parameter(), onFile))
                    .estimateParameters(Map.of(target.parameter(), prior * onFile));
            Calibration result = calibrate(
                    new Trial("", trace, new Meter(noise, false).measure(trace, random.nextLong()), settings));
            errors[seed] = Math.abs(result.value() / truth - 1);
            widths[seed] = (result.high() - result.low()) / 2 / truth;
            close += errors[seed] <= 0.05 ? 1 : 0;
            covered += result.low() <= truth && truth <= result.high() ? 1 : 0;
            determined += result.determined() ? 1 : 0;
        }
        return new Row(
                new Median().evaluate(errors),
                close / records,
                new Median().evaluate(widths),
                covered / records,
                determined / records);
    }

    /** Excited: ten seconds with two faults and a load step, at random places. Quiet: a minute of nothing. */
    private static Trace record(Target target, boolean excited, Random random) {
        Scenario scenario = Scenario.ieee39();
        if (target.device().equals("genrou")) {
            scenario = scenario.withDevice(target.name(), new RegulatedMachine(random.nextDouble(5, 40)), Map.of());
        }
        if (!excited) {
            return still(scenario.run(new double[] {0}).trace(target.name()), Scenario.frames(0, target.rate(), 60));
        }
        List<Event> events = new ArrayList<>();
        for (double start : new double[] {0.5, 6.5}) {
            events.add(new Event.Fault(
                    random.nextInt(1, 30), 0, random.nextDouble(0.02, 0.05), start + random.nextDouble(0.1), 0.1));
        }
        events.add(new Event.LoadStep(
                random.nextInt(1, 30), random.nextDouble(500, 900), 0, random.nextDouble(3, 3.1), Event.LASTING));
        return scenario.withEvents(events)
                .run(Scenario.frames(0, target.rate(), 10))
                .trace(target.name());
    }

    private static Trace still(Trace first, double[] times) {
        var signals = new Signals(
                repeat(first.instant().inputs(), times), repeat(first.instant().outputs(), times));
        DeviceType type = first.type();
        return new Trace(
                first.name(),
                type,
                first.parameters(),
                times,
                repeat(first.states(), times),
                repeat(first.setPoints(), times),
                first.online(),
                signals,
                signals);
    }

    private static double[][] repeat(double[][] rows, double[] times) {
        return Collections.nCopies(times.length, rows[0]).toArray(double[][]::new);
    }

    private static Calibration calibrate(Trial trial) {
        Estimator estimator = Estimators.of(trial.settings().build());
        EstimatorState state = estimator.newState();
        for (int k = 0; k < trial.frames(); k++) {
            Frame frame = trial.frame(k);
            estimator.step(state, frame.h(), frame.inputs(), frame.outputs(), frame.setPoints(), false);
        }
        return estimator.calibration(state).get(0);
    }
}
