package io.gridstate.device;

/** An inverter's innermost PI loop, with an optional circular limit on its reference. */
record CurrentLoop(int gammaD, int gammaQ, Parameter kp, Parameter ki, Parameter iMax) {
    /** While the limiter cuts, the outer loop's integrators are pulled back with this time constant, in seconds. */
    private static final double ANTI_WINDUP_TIME = 0.01;

    static CurrentLoop declare(DeviceSchema.Builder s) {
        return new CurrentLoop(
                s.state("gamma_d", "pu·s", "Current-loop integrator, d axis"),
                s.state("gamma_q", "pu·s", "Current-loop integrator, q axis"),
                s.parameter("kp_c", "pu", "Current-loop proportional gain", 0.3771, 0, 100),
                s.parameter("ki_c", "1/s", "Current-loop integral gain", 335.1032, 1e-3, 1e5),
                s.parameter("i_max", "pu", "Limit on the current reference's magnitude; 999 is off", 999, 0.01, 999));
    }

    /** The share of the reference that the limiter passes. It keeps the reference's angle. */
    double passed(double iDRef, double iQRef, Context c) {
        double squared = iDRef * iDRef + iQRef * iQRef;
        double limit = c.get(iMax);
        return squared > limit * limit ? limit / Math.sqrt(squared) : 1;
    }

    double excess(double iDRef, double iQRef, Context c) {
        return Math.sqrt(iDRef * iDRef + iQRef * iQRef) - c.get(iMax);
    }

    /** What to add to the rate of an integrator that feeds {@code reference} through the gain {@code integralGain}. */
    static double antiWindup(double reference, double passed, double integralGain) {
        return passed == 1 ? 0 : (passed - 1) * reference / (integralGain * ANTI_WINDUP_TIME);
    }

    /** Writes the rate of one axis's integrator, and returns the converter's voltage on that axis. */
    double control(int gamma, double error, double[] x, Context c, double[] dx) {
        dx[gamma] = error;
        return c.get(kp) * error + c.get(ki) * x[gamma];
    }

    /** Needs the filter's states in x. */
    void steadyState(LclFilter lcl, Context c, double[] x) {
        x[gammaD] = (x[lcl.vD()] + c.get(lcl.rF()) * x[lcl.iDCv()]) / c.get(ki);
        x[gammaQ] = (x[lcl.vQ()] + c.get(lcl.rF()) * x[lcl.iQCv()]) / c.get(ki);
    }
}
