package io.gridstate.filter;

import static io.gridstate.filter.Layout.PARTS;

import io.gridstate.linalg.Matrix;
import io.gridstate.linalg.RampResponse;
import java.util.Arrays;

/**
 * The stiffness-aware prediction for a state that holds its own inputs, which move during the interval.
 *
 * <p>As in the paper, f is linearized statistically and solved with one n-by-n exponential. The inputs follow their
 * rates, plus a given path. Beside the prediction comes its response to any other path, so that the correction can
 * weigh many stories of what the inputs did without predicting again.
 */
public final class MovingInputPredictor {
    private final Layout layout;
    private final int n;
    private final int m;
    private final Gaussian noInput = new Gaussian(0);
    private final StatisticalLinearization linearization;
    private final RampResponse ramps;
    private final Matrix fT;
    private final Matrix gT;
    private final Matrix fLambda;
    private final Matrix lambdaOmega;
    private final Matrix errorCovariance;
    private final Matrix stageParts;
    private final Matrix stage;
    private final Matrix rateKicks;
    private final Matrix square;
    private final Matrix transition;
    private final Matrix pathResponse;
    private final Matrix carriedResponse;
    private final double[] pathWeights;
    private final double[] row;

    public MovingInputPredictor(Layout layout, double spread) {
        this.layout = layout;
        n = layout.states();
        m = layout.inputs();
        int size = layout.size();
        linearization = new StatisticalLinearization(size, 0, n, spread);
        ramps = new RampResponse(n, m, PARTS);
        fT = new Matrix(n, n);
        gT = new Matrix(m, n);
        fLambda = new Matrix(size, n);
        lambdaOmega = new Matrix(size, n);
        errorCovariance = new Matrix(n, n);
        stageParts = new Matrix(layout.pathLength(), size);
        stage = new Matrix(size, size);
        rateKicks = new Matrix(m, size);
        square = new Matrix(size, size);
        transition = new Matrix(size, size);
        pathResponse = new Matrix(layout.pathLength(), size);
        carriedResponse = new Matrix(layout.pathLength(), size);
        pathWeights = new double[layout.pathLength()];
        row = new double[size];
    }

    /**
     * Moves the state h seconds on. Its root stays that of the last stage's start, which is as good a spread for the
     * correction's sigma points, and saves a factorization.
     *
     * @param model its f reads the whole state and gives the device's rates
     * @param path what the inputs do beyond their rates
     * @param stages how many times to linearize on the way: 1, 2, 4 or 8
     */
    public void predict(Model model, Gaussian state, Drift drift, double[] path, double h, int stages) {
        int parts = PARTS / stages;
        for (int s = 0; s < stages; s++) {
            if (s > 0) {
                state.factor();
            }
            linearize(model, state, h / stages, parts);
            buildStage(drift, h / stages, parts);
            moveMean(state.mean(), drift, path, s * parts, parts, h / stages);
            moveCovariance(state, drift, h / stages);
            if (s == 0) {
                transition.set(stage);
                pathResponse.clear();
            } else {
                square.setProduct(transition, stage);
                transition.set(square);
                carriedResponse.setProduct(pathResponse, stage);
                pathResponse.set(carriedResponse);
            }
            pathResponse.setRows(s * parts * m, stageParts, 0, parts * m);
        }
    }

    /** Row i is the change in the prediction for a unit change in element i of the state that it began from. */
    public Matrix transition() {
        return transition;
    }

    /** Row k is the change in the prediction for a unit change in element k of the path. */
    public Matrix pathResponse() {
        return pathResponse;
    }

    private void linearize(Model model, Gaussian state, double h, int parts) {
        linearization.fit(model, state, noInput);
        fT.setRows(0, linearization.fT(), 0, n);
        gT.setRows(0, linearization.fT(), layout.firstInput(), m);
        if (!ramps.compute(fT, gT, h, parts)) {
            throw new DivergenceException("the model's derivatives are not finite");
        }
        stageParts.clear();
        Arrays.fill(row, 0);
        for (int k = 0; k < parts * m; k++) {
            ramps.parts().getRow((parts - 1 - k / m) * m + k % m, row);
            stageParts.setRow(k, row);
            stageParts.set(k, layout.firstInput() + k % m, 1);
        }
    }

    /** The transition: Φ = I + ΛF for the device, ΛG for what f holds fixed, and a ramp for each rate. */
    private void buildStage(Drift drift, double h, int parts) {
        fLambda.setProduct(linearization.fT(), ramps.integral());
        stage.clear();
        stage.setBlock(0, 0, fLambda);
        for (int r = 0; r < m; r++) {
            for (int k = 0; k < parts * m; k++) {
                stage.addRows(layout.firstRate() + r, drift.slopes.get(r, k % m) * h / parts, stageParts, k, 1);
            }
        }
        for (int i = 0; i < layout.size(); i++) {
            stage.add(i, i, 1 / (1 + drift.decay[i] * h));
        }
    }

    private void moveMean(double[] mean, Drift drift, double[] path, int firstPart, int parts, double h) {
        ramps.integral().addWeightedRowsTo(mean, linearization.meanRate());
        for (int k = 0; k < parts * m; k++) {
            double slope = 0;
            for (int r = 0; r < m; r++) {
                slope += (mean[layout.firstRate() + r] - drift.restingRates[r]) * drift.slopes.get(r, k % m);
            }
            pathWeights[k] = path[firstPart * m + k] + slope * h / parts;
        }
        stageParts.addWeightedRowsTo(mean, pathWeights);
        for (int i = n; i < mean.length; i++) {
            mean[i] *= stage.get(i, i);
        }
    }

    private void moveCovariance(Gaussian state, Drift drift, double h) {
        // A rate that wanders during the stage has, on average, acted for half of it.
        rateKicks.clear();
        for (int r = 0; r < m; r++) {
            int rate = layout.firstRate() + r;
            double deviation = Math.sqrt(drift.rateNoise[r] * h);
            rateKicks.addRows(r, deviation / 2, stage, rate, 1);
            rateKicks.set(r, rate, deviation);
        }
        square.setProduct(state.root(), stage);
        lambdaOmega.setProduct(linearization.errorSpread(), ramps.integral());

        Matrix p = state.covariance();
        p.setScaled(h, drift.noise);
        errorCovariance.setTransposedProduct(lambdaOmega, lambdaOmega);
        p.addBlock(errorCovariance);
        p.addTransposedProduct(square, square);
        p.addTransposedProduct(rateKicks, rateKicks);
    }
}
