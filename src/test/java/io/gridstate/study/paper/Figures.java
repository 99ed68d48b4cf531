package io.gridstate.study.paper;

import io.gridstate.device.DeviceSchema;
import io.gridstate.estimator.Method;
import io.gridstate.estimator.stability.Rk4Region;
import io.gridstate.study.Trace;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/** The kinds of plot in the paper. */
final class Figures {
    /** Fine enough to show the filters' resonance in the true currents. */
    private static final int TRUTH_RATE = 2400;

    private static final List<Color> COLORS = List.of(Panel.RED, Panel.GREEN, Panel.BLUE);

    /** Until this time the bands are as wide as P₀, and may leave the plot. */
    private static final double SETTLED = 0.2;

    /** A stretch of the time axis. */
    record Span(double from, double to, double tick) {}

    static final Span WHOLE = new Span(0, 3, 0.5);
    static final Span FAULT = new Span(0.4, 0.9, 0.1);

    private Figures() {}

    static String label(Method method) {
        return method.id().toUpperCase(Locale.ROOT);
    }

    /** One state with seed 1, from each method in turn, under the truth. */
    static Panel trajectory(Experiment experiment, int rate, String state, Span span, Method... methods) {
        Trace truth = experiment.trace(TRUTH_RATE);
        DeviceSchema schema = truth.type().schema();
        String unit = schema.states().get(schema.stateNames().indexOf(state)).unit();
        Panel panel = new Panel(experiment.name + ", " + rate + " fps", "t (s)", state + " (" + unit + ")")
                .xRange(span.from(), span.to(), span.tick());
        DoubleSummaryStatistics shown = Arrays.stream(truth.state(state)).summaryStatistics();
        for (Method method : methods) {
            Trial trial = experiment.trial(method, rate, 1);
            double[] t = trial.times();
            double[] mean = trial.estimate(state);
            double[] margin = Arrays.stream(trial.deviation(state))
                    .map(sigma -> 1.96 * sigma)
                    .toArray();
            panel.band(label(method) + ", with its 95 % band", color(method), t, mean, margin);
            for (int k = 0; k < t.length; k++) {
                if (t[k] >= Math.max(span.from(), SETTLED) && t[k] <= span.to()) {
                    shown.accept(mean[k] - margin[k]);
                    shown.accept(mean[k] + margin[k]);
                }
            }
        }
        double room = 0.05 * (shown.getMax() - shown.getMin());
        return panel.line("Truth", Panel.BLACK, truth.times(), truth.state(state))
                .yRange(shown.getMin() - room, shown.getMax() + room);
    }

    /** A row for each state and a column for each rate. */
    static List<Panel> trajectories(
            Experiment experiment, List<Integer> rates, List<String> states, Method... methods) {
        List<Panel> panels = new ArrayList<>();
        for (String state : states) {
            for (int rate : rates) {
                panels.add(trajectory(experiment, rate, state, WHOLE, methods));
            }
        }
        return panels;
    }

    /** The histogram of the NIS, and chi-square's share of the same bins. */
    static Panel nis(Experiment experiment, Method method, int rate) {
        Trials trials = experiment.trials(method, rate);
        double width = 0.5;
        int bins = 20;
        double[] nis = trials.anyFinished() ? trials.nis() : new double[0];
        double[] edges = new double[2 * bins];
        double[] steps = new double[2 * bins];
        double[] centres = new double[bins];
        double[] expected = new double[bins];
        for (int bin = 0; bin < bins; bin++) {
            double low = bin * width;
            edges[2 * bin] = low;
            edges[2 * bin + 1] = low + width;
            long count =
                    Arrays.stream(nis).filter(v -> v >= low && v < low + width).count();
            Arrays.fill(steps, 2 * bin, 2 * bin + 2, count / (width * Math.max(1, nis.length)));
            centres[bin] = low + width / 2;
            expected[bin] = trials.chiSquare().probability(low, low + width) / width;
        }
        return new Panel(experiment.name + ", " + label(method) + ", " + rate + " fps", "NIS", "density")
                .line("NIS over ten seeds", Panel.BLUE, edges, steps)
                .points("Chi-square", Panel.BLACK, centres, expected);
    }

    /** The eigenvalues over RK4's region at three rates. */
    static Panel regions(Experiment experiment, List<Integer> rates) {
        Panel panel = new Panel(
                experiment.name + ": " + rates.get(0) + ", " + rates.get(1) + " and " + rates.get(2) + " fps",
                "Re λ (1/s)",
                "Im λ (1/s)");
        List<Complex> edge = Stream.concat(
                        Rk4Region.boundary().stream(),
                        Rk4Region.boundary().stream().limit(1))
                .toList();
        List<String> names = List.of("Lowest rate", "Middle rate", "Highest rate");
        for (int i = 0; i < rates.size(); i++) {
            int rate = rates.get(i);
            panel.line(
                    names.get(i),
                    COLORS.get(i),
                    edge.stream().mapToDouble(z -> rate * z.getReal()).toArray(),
                    edge.stream().mapToDouble(z -> rate * z.getImaginary()).toArray());
        }
        List<Complex> eigenvalues = experiment.stability().eigenvalues();
        return panel.points(
                "Eigenvalues",
                Panel.BLACK,
                eigenvalues.stream().mapToDouble(Complex::getReal).toArray(),
                eigenvalues.stream().mapToDouble(Complex::getImaginary).toArray());
    }

    /** The one-step errors from a very short step up to a frame interval. */
    static Panel order(Experiment experiment) {
        OneStepError error = new OneStepError(experiment);
        double[] steps = IntStream.range(-1, 20)
                .mapToDouble(k -> Math.scalb(OneStepError.SHORT_STEP, k))
                .filter(h -> h < 0.05)
                .toArray();
        List<OneStepError.Size> sizes = Arrays.stream(steps).mapToObj(error::at).toList();
        double[] slopeSteps = {steps[0], 100 * steps[0]};
        double first = sizes.get(0).mean();
        return new Panel(experiment.name, "h (s)", "one-step error")
                .logarithmic()
                .line("Slope of h²", Panel.BLACK, slopeSteps, new double[] {first, 1e4 * first})
                .points(
                        "Mean",
                        Panel.BLUE,
                        steps,
                        sizes.stream().mapToDouble(OneStepError.Size::mean).toArray())
                .points(
                        "Covariance",
                        Panel.RED,
                        steps,
                        sizes.stream()
                                .mapToDouble(OneStepError.Size::covariance)
                                .toArray());
    }

    private static Color color(Method method) {
        return method == Method.SA_UKF ? Panel.BLUE : Panel.RED;
    }
}
