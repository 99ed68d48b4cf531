package io.gridstate.estimator;

import io.gridstate.linalg.Matrix;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A covariance setting, checked and with its defaults filled in. */
public final class Covariance {
    private static final double SMALLEST = 1e-20;
    private static final double LARGEST = 1e4;
    private static final double SYMMETRY_TOLERANCE = 1e-9;

    /** Sessions share those that nobody has changed. There are a few for each device type and method. */
    private static final Map<Default, Covariance> DEFAULTS = new ConcurrentHashMap<>();

    private record Default(List<String> names, List<Double> variances) {}

    private final List<String> names;
    private final Supplier<Matrix> source;
    private final boolean given;

    private Covariance(List<String> names, Supplier<Matrix> source, boolean given) {
        this.names = names;
        this.source = source;
        this.given = given;
    }

    /** {@code what} says what the names stand for, such as "state". */
    static Covariance resolve(
            @Nullable CovarianceSetting setting, List<String> names, double[] defaults, String what, String field) {
        if (setting != null) {
            return build(setting, names, defaults, what, field);
        }
        Default key = new Default(names, Arrays.stream(defaults).boxed().toList());
        return DEFAULTS.computeIfAbsent(key, unused -> build(null, names, defaults, what, field));
    }

    private static Covariance build(
            @Nullable CovarianceSetting setting, List<String> names, double[] defaults, String what, String field) {
        Matrix matrix = new Matrix(names.size(), names.size());
        for (int i = 0; i < defaults.length; i++) {
            matrix.set(i, i, defaults[i]);
        }
        if (setting instanceof CovarianceSetting.Scalar scalar) {
            matrix.clear();
            matrix.addToDiagonal(checked(scalar.variance(), field));
        } else if (setting instanceof CovarianceSetting.ByName byName) {
            byName.variances().forEach((name, variance) -> {
                int i = Names.indexOf(name, names, what, field);
                matrix.set(i, i, checked(variance, field + "." + name));
            });
        } else if (setting instanceof CovarianceSetting.Full full) {
            fill(matrix, full.matrix(), names, field);
        }
        return new Covariance(names, () -> matrix, setting != null);
    }

    /** For one that is seldom read: its matrix is made anew each time, so that a session does not carry it. */
    static Covariance resolveOnDemand(
            @Nullable CovarianceSetting setting, List<String> names, double[] defaults, String what, String field) {
        boolean given = resolve(setting, names, defaults, what, field).given;
        return new Covariance(
                names, () -> resolve(setting, names, defaults, what, field).matrix(), given);
    }

    /** Whether the user gave any of it. */
    public boolean isGiven() {
        return given;
    }

    /** The shortest form that holds all of it: variances by name if it is diagonal, else the matrix. */
    public CovarianceSetting asSetting() {
        int n = names.size();
        Matrix matrix = matrix();
        if (IntStream.range(0, n * n).anyMatch(k -> k / n != k % n && matrix.get(k / n, k % n) != 0)) {
            return new CovarianceSetting.Full(toArray());
        }
        Map<String, Double> variances = new LinkedHashMap<>();
        for (int i = 0; i < n; i++) {
            variances.put(names.get(i), matrix.get(i, i));
        }
        return new CovarianceSetting.ByName(variances);
    }

    public double[][] toArray() {
        return matrix().toArray();
    }

    /** Shared: not to be changed. */
    public Matrix matrix() {
        return source.get();
    }

    private static void fill(Matrix matrix, double[][] rows, List<String> names, String field) {
        int n = names.size();
        if (rows.length != n || IntStream.range(0, n).anyMatch(i -> rows[i].length != n)) {
            throw new InvalidSettingException(
                    "wrong-size",
                    field,
                    "`%s` must be %d by %d, in the order %s".formatted(field, n, n, String.join(", ", names)));
        }
        for (int i = 0; i < n; i++) {
            matrix.set(i, i, checked(rows[i][i], "%s[%d][%d]".formatted(field, i, i)));
            for (int j = 0; j < i; j++) {
                if (!(Math.abs(rows[i][j] - rows[j][i]) <= SYMMETRY_TOLERANCE * Math.sqrt(rows[i][i] * rows[j][j]))) {
                    throw new InvalidSettingException(
                            "not-positive-definite",
                            field,
                            "`%s` is not symmetric: [%d][%d] is %s and [%d][%d] is %s"
                                    .formatted(field, i, j, rows[i][j], j, i, rows[j][i]));
                }
                matrix.set(i, j, rows[i][j]);
                matrix.set(j, i, rows[i][j]);
            }
        }
        if (!new Matrix(n, n).setCholesky(matrix)) {
            throw new InvalidSettingException(
                    "not-positive-definite",
                    field,
                    "`%s` is not positive definite: its off-diagonal entries are too large for its variances"
                            .formatted(field));
        }
    }

    private static double checked(double variance, String field) {
        if (!(variance >= SMALLEST && variance <= LARGEST)) {
            throw new InvalidSettingException(
                    variance > 0 ? "out-of-range" : "not-positive-definite",
                    field,
                    "`%s` is %s, but a variance must be positive, from 1e-20 to 1e4; a standard deviation of 0.01 is 1e-4"
                            .formatted(field, variance));
        }
        return variance;
    }
}
