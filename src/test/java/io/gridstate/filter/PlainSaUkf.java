package io.gridstate.filter;

import static org.hipparchus.linear.MatrixUtils.createRealIdentityMatrix;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;
import static org.hipparchus.linear.MatrixUtils.createRealVector;
import static org.hipparchus.linear.MatrixUtils.inverse;

import io.gridstate.device.DeviceModel;
import io.gridstate.estimator.EstimatorSettings;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** The paper's SA-UKF, equation by equation, on Hipparchus alone: a second opinion, and the benchmark's baseline. */
public final class PlainSaUkf {
    private final Model model;
    private final RealMatrix psi;
    private final RealMatrix r;
    private final RealMatrix qPerH2;
    private final int n;
    private final int m;
    private RealVector x;
    private RealMatrix p;

    private PlainSaUkf(EstimatorSettings settings) {
        model = new DeviceModel(settings.device(), settings.context());
        psi = createRealMatrix(settings.inputNoise().toArray());
        r = createRealMatrix(settings.outputNoise().toArray());
        qPerH2 = createRealMatrix(settings.processNoise().toArray());
        n = model.sizes().states();
        m = model.sizes().inputs();
        List<String> names = settings.device().schema().stateNames();
        x = createRealVector(
                names.stream().mapToDouble(settings.initialState()::get).toArray());
        p = createRealMatrix(settings.initialCovariance().toArray());
    }

    /** At the first frame, for settings that give the whole initial state and all set points. */
    public static PlainSaUkf of(EstimatorSettings settings) {
        return new PlainSaUkf(settings);
    }

    public double[] mean() {
        return x.toArray();
    }

    public double[][] covariance() {
        return p.getData();
    }

    public void predict(double[] input, double h) {
        RealVector mu = createRealVector(input);
        List<RealVector> points = sigmaPoints(mu);
        List<RealVector> xs = points.stream().map(s -> s.getSubVector(0, n)).toList();
        List<RealVector> us = points.stream().map(s -> s.getSubVector(n, m)).toList();
        List<RealVector> ys = through(Model::f, points, n);

        RealMatrix f = covariance(xs, ys).transpose().multiply(inverse(p));
        RealMatrix g = covariance(us, ys).transpose().multiply(inverse(psi));
        RealVector d = mean(ys).subtract(f.operate(x)).subtract(g.operate(mu));
        List<RealVector> errors = new ArrayList<>();
        for (int i = 0; i < points.size(); i++) {
            errors.add(ys.get(i)
                    .subtract(f.operate(xs.get(i)))
                    .subtract(g.operate(us.get(i)))
                    .subtract(d));
        }
        RealMatrix omega = covariance(errors, errors);

        RealMatrix xi = createRealMatrix(2 * n + m, 2 * n + m);
        xi.setSubMatrix(f.getData(), 0, 0);
        xi.setSubMatrix(g.getData(), 0, n);
        xi.setSubMatrix(createRealIdentityMatrix(n).getData(), 0, n + m);
        RealMatrix blocks = exponential(xi.scalarMultiply(h));
        RealMatrix phi = blocks.getSubMatrix(0, n - 1, 0, n - 1);
        RealMatrix gamma = blocks.getSubMatrix(0, n - 1, n, n + m - 1);
        RealMatrix lambda = blocks.getSubMatrix(0, n - 1, n + m, 2 * n + m - 1);

        x = phi.operate(x).add(gamma.operate(mu)).add(lambda.operate(d));
        p = phi.multiply(p)
                .multiplyTransposed(phi)
                .add(gamma.multiply(psi).multiplyTransposed(gamma))
                .add(lambda.multiply(omega).multiplyTransposed(lambda))
                .add(qPerH2.scalarMultiply(h * h));
    }

    /** Returns the NIS. */
    public double correct(double[] input, double[] z) {
        List<RealVector> points = sigmaPoints(createRealVector(input));
        List<RealVector> xs = points.stream().map(s -> s.getSubVector(0, n)).toList();
        List<RealVector> zs = through(Model::h, points, z.length);
        RealMatrix pzz = covariance(zs, zs).add(r);
        RealMatrix pzzInverse = inverse(pzz);
        RealMatrix k = covariance(xs, zs).multiply(pzzInverse);
        RealVector innovation = createRealVector(z).subtract(mean(zs));
        x = x.add(k.operate(innovation));
        p = p.subtract(k.multiply(pzz).multiplyTransposed(k));
        return innovation.dotProduct(pzzInverse.operate(innovation));
    }

    /** Hipparchus halves a matrix once too few and loses digits by it, so the halving is done here. */
    static RealMatrix exponential(RealMatrix a) {
        int halvings = Math.max(0, Math.getExponent(a.getNorm1()) + 2);
        RealMatrix result = MatrixUtils.matrixExponential(a.scalarMultiply(Math.scalb(1.0, -halvings)));
        for (int i = 0; i < halvings; i++) {
            result = result.multiply(result);
        }
        return result;
    }

    private List<RealVector> sigmaPoints(RealVector mu) {
        RealMatrix joint = createRealMatrix(n + m, n + m);
        joint.setSubMatrix(p.add(p.transpose()).scalarMultiply(0.5).getData(), 0, 0);
        joint.setSubMatrix(psi.getData(), n, n);
        RealMatrix lower = new CholeskyDecomposition(joint, 1e-12, 0).getL();
        RealVector centre = x.append(mu);
        List<RealVector> points = new ArrayList<>();
        for (int j = 0; j < n + m; j++) {
            RealVector offset = lower.getColumnVector(j).mapMultiply(Math.sqrt(n + m));
            points.add(centre.add(offset));
            points.add(centre.subtract(offset));
        }
        return points;
    }

    private List<RealVector> through(UnscentedTransform.Function function, List<RealVector> points, int size) {
        List<RealVector> results = new ArrayList<>();
        for (RealVector point : points) {
            double[] y = new double[size];
            function.apply(
                    model,
                    point.getSubVector(0, n).toArray(),
                    point.getSubVector(n, m).toArray(),
                    y);
            results.add(createRealVector(y));
        }
        return results;
    }

    private static RealVector mean(List<RealVector> points) {
        return points.stream().reduce(RealVector::add).orElseThrow().mapDivide(points.size());
    }

    private static RealMatrix covariance(List<RealVector> as, List<RealVector> bs) {
        RealVector meanA = mean(as);
        RealVector meanB = mean(bs);
        RealMatrix sum = createRealMatrix(meanA.getDimension(), meanB.getDimension());
        for (int i = 0; i < as.size(); i++) {
            sum = sum.add(as.get(i).subtract(meanA).outerProduct(bs.get(i).subtract(meanB)));
        }
        return sum.scalarMultiply(1.0 / as.size());
    }
}
