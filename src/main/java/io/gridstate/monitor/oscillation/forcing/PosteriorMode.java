package io.gridstate.monitor.oscillation.forcing;

import java.util.function.UnaryOperator;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.StatUtils;

/**
 * The z that minimizes |z|² + |r(z)|², for a standard normal prior and a few whitened residuals, by Levenberg and
 * Marquardt's method.
 *
 * @param cost that minimum, a squared Mahalanobis distance; NaN if r cannot be had at the start
 */
@SuppressWarnings("ArrayRecordComponent")
record PosteriorMode(double[] at, double cost) {
    private static final int MOST_STEPS = 30;
    private static final double NUDGE = 1e-3;
    private static final double MOST_DAMPING = 1e4;

    /** A step that gains less than this share of the cost is the last. */
    private static final double SETTLED = 0.002;

    /** The search starts from zero. */
    static double cost(UnaryOperator<double[]> residuals, int dimension) {
        try {
            return search(residuals, new double[dimension]).cost;
        } catch (MathRuntimeException noSlopes) {
            return Double.NaN;
        }
    }

    private static PosteriorMode search(UnaryOperator<double[]> residuals, double[] start) {
        PosteriorMode best = tried(residuals, start);
        double damping = 1;
        for (int step = 0; step < MOST_STEPS && Double.isFinite(best.cost); step++) {
            RealVector z = new ArrayRealVector(best.at);
            RealVector r = new ArrayRealVector(residuals.apply(best.at));
            RealMatrix slopes = slopes(residuals, best.at, r);
            RealVector gradient = slopes.preMultiply(r).add(z);
            PosteriorMode next = best;
            for (; !(next.cost < best.cost) && damping < MOST_DAMPING; damping *= 4) {
                next = tried(
                        residuals,
                        z.subtract(newtonStep(slopes, gradient, 1 + damping)).toArray());
            }
            damping /= 12;
            if (!(next.cost < best.cost - SETTLED * (1 + best.cost))) {
                return next.cost < best.cost ? next : best;
            }
            best = next;
        }
        return best;
    }

    /** (d + JᵀJ)⁻¹·g by Woodbury's identity, since J has few rows. */
    private static RealVector newtonStep(RealMatrix slopes, RealVector gradient, double diagonal) {
        RealMatrix small = slopes.multiplyTransposed(slopes)
                .add(MatrixUtils.createRealIdentityMatrix(slopes.getRowDimension())
                        .scalarMultiply(diagonal));
        RealVector solved = new LUDecomposition(small).getSolver().solve(slopes.operate(gradient));
        return gradient.subtract(slopes.preMultiply(solved)).mapDivide(diagonal);
    }

    private static RealMatrix slopes(UnaryOperator<double[]> residuals, double[] at, RealVector r) {
        RealMatrix slopes = MatrixUtils.createRealMatrix(r.getDimension(), at.length);
        for (int j = 0; j < at.length; j++) {
            double[] nudged = at.clone();
            nudged[j] += NUDGE;
            slopes.setColumnVector(
                    j, new ArrayRealVector(residuals.apply(nudged)).subtract(r).mapDivide(NUDGE));
        }
        return slopes;
    }

    private static PosteriorMode tried(UnaryOperator<double[]> residuals, double[] at) {
        try {
            double[] r = residuals.apply(at);
            return new PosteriorMode(at, StatUtils.sumSq(at) + StatUtils.sumSq(r));
        } catch (MathRuntimeException noRest) {
            return new PosteriorMode(at, Double.NaN);
        }
    }
}
