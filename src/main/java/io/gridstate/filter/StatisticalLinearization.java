package io.gridstate.filter;

import io.gridstate.linalg.Matrix;

/**
 * The best affine fit f(x, u) ≈ F·x + G·u + d over the sigma points, and the covariance Ω of what it misses. It costs
 * one call of f for each point, and needs no Jacobian.
 */
final class StatisticalLinearization {
    private final UnscentedTransform transform;
    private final Matrix fT;
    private final Matrix inputSpread;

    StatisticalLinearization(int states, int inputs) {
        this(new UnscentedTransform(states, inputs, states), states, inputs, states);
    }

    /** For a state that holds its own inputs, and an f that gives the rates of the device's states alone. */
    StatisticalLinearization(Layout layout, double spread) {
        this(new UnscentedTransform(layout, layout.states(), spread), layout.size(), 0, layout.states());
    }

    private StatisticalLinearization(UnscentedTransform transform, int states, int inputs, int rates) {
        this.transform = transform;
        fT = new Matrix(states, rates);
        inputSpread = new Matrix(inputs, rates);
    }

    void fit(Model model, Gaussian state, Gaussian input) {
        transform.apply(model, Model::f, state, input);
        // F = Σxyᵀ·P⁻¹. With Σxy = L·odd and P = L·Lᵀ, that is one triangular solve.
        fT.set(transform.stateOdd());
        fT.solveUpper(state.root());
        // G = Σuyᵀ·Ψ⁻¹ is only ever used as G·Ψ^½, which the central differences already are.
        inputSpread.setRows(0, transform.odd(), transform.odd().rows() - input.size(), input.size());
    }

    /** Fᵀ. */
    Matrix fT() {
        return fT;
    }

    /** ȳ = F·x̄ + G·μ + d. */
    double[] meanRate() {
        return transform.mean();
    }

    /** (F·P^½)ᵀ. */
    Matrix stateSpread() {
        return transform.stateOdd();
    }

    /** (G·Ψ^½)ᵀ. */
    Matrix inputSpread() {
        return inputSpread;
    }

    /** (Ω^½)ᵀ. Both points of a pair have the same error, so n+m rows hold all of it. */
    Matrix errorSpread() {
        return transform.even();
    }
}
