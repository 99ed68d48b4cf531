package io.gridstate.accuracy;

import io.gridstate.estimator.Method;
import io.gridstate.filter.DivergenceException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.hipparchus.stat.StatUtils;

/** The default filter against the paper's, on seeded random events. Argument: the events for each device and kind. */
public final class AccuracyStudy {
    /** The filter's constants were chosen on seeds below this. */
    static final int FIRST_SEED = 2000;

    /** The ratios are of RMSE: the default filter's to the paper's, and the smoother's to the default filter's. */
    record Outcome(
            String device,
            Trials.Kind kind,
            double ratio,
            double coverage,
            double smoothedRatio,
            double smoothedCoverage) {}

    private AccuracyStudy() {}

    public static void main(String[] args) {
        List<Outcome> outcomes = run(args.length > 0 ? Integer.parseInt(args[0]) : 10);
        System.out.println(
                "| Events | Count | RMSE ratio | Worst | Coverage | Worst | Smoothed RMSE ratio | Smoothed coverage |");
        System.out.println("|---|---|---|---|---|---|---|---|");
        for (Trials.Kind kind : Trials.Kind.values()) {
            print(
                    kind.label(),
                    outcomes.stream().filter(outcome -> outcome.kind() == kind).toList());
        }
        for (String device : Trials.DEVICES) {
            print(
                    "all on `" + device + "`",
                    outcomes.stream()
                            .filter(outcome -> outcome.device().equals(device))
                            .toList());
        }
        print("**all**", outcomes);
    }

    static List<Outcome> run(int events) {
        List<Outcome> outcomes = new ArrayList<>();
        for (String device : Trials.DEVICES) {
            for (Trials.Kind kind : Trials.Kind.values()) {
                for (int seed = FIRST_SEED; kind.suits(device) && seed < FIRST_SEED + events; seed++) {
                    Trial trial = Trials.draw(device, kind, seed);
                    Trial.Score ours = trial.score(trial.filter(Method.ADAPTIVE_SA_UKF));
                    Trial.Score smoothed = trial.score(trial.smooth(Method.ADAPTIVE_SA_UKF));
                    try {
                        double ratio = ours.ratioTo(trial.score(trial.filter(Method.SA_UKF)));
                        outcomes.add(new Outcome(
                                device,
                                kind,
                                ratio,
                                ours.meanCoverage(),
                                smoothed.ratioTo(ours),
                                smoothed.meanCoverage()));
                    } catch (DivergenceException e) {
                        System.err.println("Left out, since the paper's filter diverges: " + trial.label());
                    }
                }
            }
        }
        return outcomes;
    }

    static double geometricMean(List<Outcome> outcomes, ToDoubleFunction<Outcome> ratio) {
        return StatUtils.geometricMean(outcomes.stream().mapToDouble(ratio).toArray());
    }

    private static void print(String label, List<Outcome> outcomes) {
        var coverage = outcomes.stream().mapToDouble(Outcome::coverage).summaryStatistics();
        System.out.printf(
                Locale.ROOT,
                "| %s | %d | %.2f | %.2f | %.2f | %.2f | %.2f | %.2f |%n",
                label,
                outcomes.size(),
                geometricMean(outcomes, Outcome::ratio),
                outcomes.stream().mapToDouble(Outcome::ratio).max().orElseThrow(),
                coverage.getAverage(),
                coverage.getMin(),
                geometricMean(outcomes, Outcome::smoothedRatio),
                outcomes.stream()
                        .mapToDouble(Outcome::smoothedCoverage)
                        .average()
                        .orElseThrow());
    }
}
