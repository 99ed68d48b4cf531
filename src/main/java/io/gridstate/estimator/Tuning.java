package io.gridstate.estimator;

public final class Tuning {
    public static double spread = 1.7,
            qScale = 1e-3,
            qDriven = 0.1,
            tolerance = 0.025,
            toleranceTime = 100,
            spDrift = 1e-6,
            spGiven = 1e-6,
            xGiven = 1e-5;
    public static double fNoise = 3e-3,
            fSwing = 100,
            fKick = 10,
            rNoise = 1e-4,
            rSwing = 10,
            rKick = 3,
            rDecay = 3,
            swingTime = 0.7,
            drivenSwing = 30;
    public static double f0 = 0.1, r0 = 0.01, floor = 1e-6, activityTime = 0.03, ladder = 8, pLow = 0.3, pHigh = 0.05;
    public static double onsetRate = 0.1,
            onsetAgain = 3,
            onsetCarry = 0.3,
            onsetMin = 9,
            wiggle = 70,
            wiggleTime = 0.01,
            wiggleCorr = 0.006,
            onsetScale = 1;
    public static double goingTime = 0.03,
            goingCorr = 0.01,
            goingFloor = 0.2,
            kappa = 0.002,
            kappaRough = 0.2,
            pRough = 0.05,
            pRamp = 0.2,
            pFirst = 0.1;
    public static double z0 = 9,
            watchGain = 3,
            shortWindow = 0.15,
            longWindow = 1.2,
            boostTime = 0.5,
            boostGain = 1,
            zRate = 5,
            zHidden = 9;
    public static double pInstant = 0.3,
            pAfter = 3,
            relin = 0.03,
            pStep = 0.05,
            surprise = 12,
            coldSwing = 1e-4,
            coldActivity = 1e-4,
            coldSp = 1e-5,
            coldSpeed = 1e-8;
}
