package io.gridstate.monitor.oscillation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The least-squares fit of damped sinusoids with shared poles to several channels. The amplitudes are solved for, so only
 * the poles are searched: Golub and Pereyra's variable projection, with Kaufman's Jacobian.
 */
public final class ExponentialFit {
    private static final int ITERATIONS = 25;

    /** Keeps two nearly equal poles from cancelling each other with huge amplitudes. */
    private static final double RIDGE = 1e-7;

    private final double[][] channels;
    private final boolean trend;
    private final List<Pole> poles;
    private final int n;

    /** A cosine for each pole, and a sine after it if it swings; then the offset and the ramp. */
    private final double[][] basis;

    /** Where each pole's functions begin in the basis. Its growth and its turn have the same places among the unknowns. */
    private final int[] places;

    private final RealMatrix inverseGram;
    private final double[][] amplitudes;
    private final double[][] residuals;
    private final double misfit;

    private ExponentialFit(double[][] channels, boolean trend, List<Pole> poles) {
        this.channels = channels;
        this.trend = trend;
        this.poles = poles;
        n = channels[0].length;
        places = new int[poles.size() + 1];
        List<double[]> functions = new ArrayList<>();
        for (int j = 0; j < poles.size(); j++) {
            functions.add(wave(poles.get(j), 0));
            if (poles.get(j).swings()) {
                functions.add(wave(poles.get(j), Math.PI / 2));
            }
            places[j + 1] = functions.size();
        }
        // Without a trend, a function that is all zeros keeps the matrices from being empty.
        functions.add(IntStream.range(0, n).mapToDouble(k -> trend ? 1 : 0).toArray());
        if (trend) {
            functions.add(
                    IntStream.range(0, n).mapToDouble(k -> 2.0 * k / n - 1).toArray());
        }
        basis = functions.toArray(double[][]::new);
        inverseGram = inverse(gram(basis), RIDGE);
        amplitudes = Arrays.stream(channels).map(this::coordinates).toArray(double[][]::new);
        residuals = Arrays.stream(channels).map(this::unexplained).toArray(double[][]::new);
        misfit = Arrays.stream(residuals).mapToDouble(r -> dot(r, r)).sum();
    }

    /**
     * The fit with as many poles as the data supports, by the Bayesian information criterion.
     *
     * @param trend whether each channel also has an offset and a ramp
     * @param tolerance the share of the variation that is not worth explaining, since the signal is not quite linear
     */
    static ExponentialFit of(double[][] channels, boolean trend, int highestOrder, double tolerance) {
        ExponentialFit best = new ExponentialFit(channels, trend, List.of());
        double floor = tolerance * best.misfit + 1e-20;
        MatrixPencil pencil = new MatrixPencil(channels, trend);
        for (int order = 2; order <= Math.min(highestOrder, pencil.highestOrder()); order++) {
            try {
                List<Pole> start = pencil.poles(order).stream()
                        .map(pole -> confined(pole, channels[0].length))
                        .toList();
                ExponentialFit fit = new ExponentialFit(channels, trend, start).refined();
                best = fit.criterion(floor) < best.criterion(floor) ? fit : best;
            } catch (MathRuntimeException degenerate) {
                // The data has fewer directions than this order, and a lower one stands.
            }
        }
        return best;
    }

    List<Pole> poles() {
        return poles;
    }

    double[][] residuals() {
        return residuals;
    }

    double misfit() {
        return misfit;
    }

    /** At the first frame. */
    double amplitude(int pole, int channel) {
        double[] a = amplitudes[channel];
        return Math.hypot(a[places[pole]], poles.get(pole).swings() ? a[places[pole] + 1] : 0);
    }

    /** The sum of squares of one pole's part in a channel. */
    double energy(int pole, int channel) {
        double[] part = new double[n];
        for (int i = places[pole]; i < places[pole + 1]; i++) {
            add(part, amplitudes[channel][i], basis[i]);
        }
        return dot(part, part);
    }

    /** The standard deviations of a swinging pole's growth and turn, under white noise of variance 1. */
    Pole deviation(int pole) {
        RealMatrix covariance = inverse(gram(jacobian()), 1e-12);
        int at = places[pole];
        return new Pole(Math.sqrt(covariance.getEntry(at, at)), Math.sqrt(covariance.getEntry(at + 1, at + 1)));
    }

    private double criterion(double floor) {
        double values = (double) n * channels.length;
        return values * Math.log(misfit + floor) + places[poles.size()] * (channels.length + 2) * Math.log(values);
    }

    /** Levenberg-Marquardt. */
    private ExponentialFit refined() {
        ExponentialFit fit = this;
        double caution = 1e-3;
        for (int iteration = 0; iteration < ITERATIONS && caution < 1e3 && !poles.isEmpty(); iteration++) {
            ExponentialFit tried = fit.moved(caution);
            if (!(tried.misfit < fit.misfit)) {
                caution *= 10;
            } else if (tried.misfit > (1 - 1e-5) * fit.misfit) {
                return tried;
            } else {
                fit = tried;
                caution /= 5;
            }
        }
        return fit;
    }

    private ExponentialFit moved(double caution) {
        double[][] jacobian = jacobian();
        double[] residual =
                Arrays.stream(residuals).flatMapToDouble(Arrays::stream).toArray();
        double[] step = inverse(gram(jacobian), caution)
                .operate(Arrays.stream(jacobian)
                        .mapToDouble(row -> dot(row, residual))
                        .toArray());
        List<Pole> moved = new ArrayList<>();
        for (int j = 0; j < poles.size(); j++) {
            Pole pole = poles.get(j);
            double turn = pole.swings() ? Math.max(1e-6, Math.abs(pole.turn() + step[places[j] + 1])) : 0;
            moved.add(confined(new Pole(pole.growth() + step[places[j]], turn), n));
        }
        return new ExponentialFit(channels, trend, moved);
    }

    /** For each unknown, the change in all channels that the amplitudes cannot absorb. */
    private double[][] jacobian() {
        double[][] jacobian = new double[places[poles.size()]][n * channels.length];
        for (int j = 0; j < poles.size(); j++) {
            int at = places[j];
            double[] byCosine = unexplained(timesFrame(basis[at]));
            double[] bySine = poles.get(j).swings() ? unexplained(timesFrame(basis[at + 1])) : null;
            for (int c = 0; c < channels.length; c++) {
                double[] a = amplitudes[c];
                for (int k = 0; k < n; k++) {
                    jacobian[at][c * n + k] = a[at] * byCosine[k];
                    if (bySine != null) {
                        jacobian[at][c * n + k] += a[at + 1] * bySine[k];
                        jacobian[at + 1][c * n + k] = a[at + 1] * byCosine[k] - a[at] * bySine[k];
                    }
                }
            }
        }
        return jacobian;
    }

    /** A pole may die within a frame or grow e⁸-fold over the record, and no more. */
    private static Pole confined(Pole pole, int n) {
        return new Pole(Math.max(-3, Math.min(8.0 / n, pole.growth())), Math.min(Math.PI, pole.turn()));
    }

    private double[] wave(Pole pole, double lag) {
        double[] wave = new double[n];
        Arrays.setAll(wave, k -> Math.exp(pole.growth() * k) * Math.cos(pole.turn() * k - lag));
        return wave;
    }

    private double[] coordinates(double[] values) {
        return inverseGram.operate(
                Arrays.stream(basis).mapToDouble(f -> dot(f, values)).toArray());
    }

    private double[] unexplained(double[] values) {
        double[] coordinates = coordinates(values);
        double[] rest = values.clone();
        for (int i = 0; i < basis.length; i++) {
            add(rest, -coordinates[i], basis[i]);
        }
        return rest;
    }

    private static double[] timesFrame(double[] values) {
        return IntStream.range(0, values.length).mapToDouble(k -> k * values[k]).toArray();
    }

    private static double[][] gram(double[][] rows) {
        double[][] gram = new double[rows.length][rows.length];
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j <= i; j++) {
                gram[i][j] = dot(rows[i], rows[j]);
                gram[j][i] = gram[i][j];
            }
        }
        return gram;
    }

    private static RealMatrix inverse(double[][] gram, double ridge) {
        for (int i = 0; i < gram.length; i++) {
            gram[i][i] = gram[i][i] * (1 + ridge) + 1e-100;
        }
        return new LUDecomposition(MatrixUtils.createRealMatrix(gram), Double.MIN_NORMAL)
                .getSolver()
                .getInverse();
    }

    private static void add(double[] sum, double weight, double[] values) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += weight * values[k];
        }
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }
}
