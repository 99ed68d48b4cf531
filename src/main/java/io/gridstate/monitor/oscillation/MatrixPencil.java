package io.gridstate.monitor.oscillation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * The poles that several channels share, by the matrix pencil method of Hua and Sarkar. Windows of a sum of exponentials
 * span a small subspace, and the map that shifts that subspace by one frame has the poles as its eigenvalues.
 */
final class MatrixPencil {
    private static final int LONGEST_WINDOW = 60;

    private final RealMatrix directions;
    private final int window;

    /** Each lag is detrended on its own, which removes an offset and a ramp exactly and moves no other pole. */
    MatrixPencil(double[][] channels, boolean trend) {
        int n = channels[0].length;
        window = Math.min(LONGEST_WINDOW, n / 3);
        double[][] gram = new double[window][window];
        for (double[] channel : channels) {
            double[][] lags = IntStream.range(0, window)
                    .mapToObj(lag -> Arrays.copyOfRange(channel, lag, lag + n - window + 1))
                    .map(values -> trend ? Series.detrended(values) : values)
                    .toArray(double[][]::new);
            for (int i = 0; i < window; i++) {
                for (int j = 0; j < window; j++) {
                    gram[i][j] += ExponentialFit.dot(lags[i], lags[j]);
                }
            }
        }
        directions = new SingularValueDecomposition(MatrixUtils.createRealMatrix(gram)).getU();
    }

    int highestOrder() {
        return window - 2;
    }

    /** A conjugate pair counts twice in the order, and is returned once. */
    List<Pole> poles(int order) {
        RealMatrix earlier = directions.getSubMatrix(0, window - 2, 0, order - 1);
        RealMatrix later = directions.getSubMatrix(1, window - 1, 0, order - 1);
        RealMatrix shift = new SingularValueDecomposition(earlier).getSolver().solve(later);
        List<Pole> poles = new ArrayList<>();
        for (Complex z : new EigenDecompositionNonSymmetric(shift).getEigenvalues()) {
            if (z.getImaginary() > 0 || (z.getImaginary() == 0 && z.getReal() > 0)) {
                poles.add(new Pole(Math.log(z.norm()), z.getImaginary() > 0 ? z.getArgument() : 0));
            }
        }
        poles.sort(Comparator.comparingDouble(Pole::turn));
        return poles;
    }
}
