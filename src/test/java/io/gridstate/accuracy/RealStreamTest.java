package io.gridstate.accuracy;

import static io.gridstate.estimator.Status.BRIDGED;
import static io.gridstate.estimator.Status.DEGRADED;
import static io.gridstate.estimator.Status.INITIAL;
import static io.gridstate.estimator.Status.LOST;
import static io.gridstate.estimator.Status.OFFLINE;
import static io.gridstate.estimator.Status.OK;
import static io.gridstate.estimator.Status.PREDICTED;
import static io.gridstate.estimator.Status.REJECTED;
import static io.gridstate.estimator.Status.RESTARTED;
import static io.gridstate.estimator.Status.RESTORED;
import static io.gridstate.estimator.Status.SUSPECT;
import static io.gridstate.estimator.Status.WAITING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gridstate.accuracy.Rig.Reading;
import io.gridstate.estimator.Estimate;
import io.gridstate.estimator.Frame;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a real stream does to the default filter. Every session starts with nothing but the device type. */
@SuppressWarnings("UnnecessaryLambda")
class RealStreamTest {
    private static final int ANGLE = 0;
    private static final int SPEED = 1;
    private static final Consumer<Frame> NO_VOLTAGE = frame -> Arrays.fill(frame.inputs(), Double.NaN);
    private static final Consumer<Frame> NO_CURRENT = frame -> Arrays.fill(frame.outputs(), Double.NaN);

    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest
    @ValueSource(strings = {"gfm", "gfl", "sm", "genrou"})
    @interface EveryDevice {}

    @EveryDevice
    void waitsForALiveFrameAndThenStarts(String device) {
        Rig rig = new Rig(device, 0.003, 1);
        assertThat(rig.next(NO_CURRENT).status()).isEqualTo(WAITING);
        assertThat(rig.next(frame -> Arrays.fill(frame.inputs(), 0.01)).status())
                .isEqualTo(WAITING);
        assertThat(rig.next().status()).isEqualTo(INITIAL);
        assertTracks(rig.run(3));
    }

    @EveryDevice
    void startsFarOffNominalFrequency(String device) {
        Rig rig = new Rig(device, 0.003, 2);
        rig.frequency = 58.5 / 60;
        rig.restAt(0.7, -0.1);
        rig.run(1.5);
        List<Reading> later = rig.run(3);
        assertTracks(later);
        assertThat(last(later).estimate().adaptation().frequency()).isCloseTo(58.5 / 60, within(2e-4));
    }

    @EveryDevice
    void predictsThroughMissingVoltageOrCurrent(String device) {
        Rig rig = settled(device, 3);
        for (Consumer<Frame> loss :
                List.of(NO_VOLTAGE, NO_CURRENT, NO_VOLTAGE.andThen(NO_CURRENT), RealStreamTest::zeros)) {
            for (Reading reading : rig.run(0.3, loss)) {
                assertThat(reading.status()).isEqualTo(PREDICTED);
                assertThat(reading.estimate().nis()).isNaN();
                assertThat(Math.abs(reading.error(ANGLE))).isLessThan(4 * reading.deviation(ANGLE));
            }
            assertTracks(rig.run(2));
        }
    }

    @EveryDevice
    void admitsToKnowingNothingAfterALongSilenceAndRestarts(String device) {
        Rig rig = settled(device, 4);
        Reading blind = last(rig.run(3, NO_VOLTAGE.andThen(NO_CURRENT)));
        assertThat(blind.status()).isEqualTo(PREDICTED);
        assertThat(blind.deviation(ANGLE)).isGreaterThan(1);
        assertThat(rig.next().status()).isEqualTo(RESTARTED);
        assertTracks(rig.run(3));
    }

    @EveryDevice
    void takesUnevenSteps(String device) {
        Rig rig = settled(device, 5);
        List<Reading> readings = new ArrayList<>();
        for (int k = 0; k < 150; k++) {
            rig.pass(rig.random.nextDouble(0.0005, 0.08));
            readings.add(rig.read(frame -> {}));
        }
        assertTracks(readings);
    }

    @EveryDevice
    void bridgesShortGapsAndRestartsAfterLongOnes(String device) {
        Rig rig = new Rig(device, 0.003, 6);
        rig.frequency = 1.003;
        rig.restAt(0.7, -0.1);
        rig.run(3);
        for (double gap : new double[] {1.0 / 30, 0.2, 0.9}) {
            rig.frequency += 1e-4;
            rig.pass(gap);
            Reading first = rig.next();
            assertThat(first.status()).isEqualTo(BRIDGED);
            assertThat(Math.abs(first.error(ANGLE))).isLessThan(0.02);
            assertTracks(rig.run(2));
        }
        rig.skip(3600);
        rig.angle += 2;
        rig.restAt(0.3, 0.1);
        assertThat(rig.next().status()).isEqualTo(RESTARTED);
        rig.run(0.5);
        assertTracks(rig.run(3));
    }

    @Test
    void keepsItsPrecisionOnAnAngleThatHasTurnedForDays() {
        double turned = 2 * Math.PI * 100_000;
        Rig near = new Rig("gfm", 0.001, 7);
        Rig far = new Rig("gfm", 0.001, 7);
        near.open(settings -> settings.initialState(Map.of("theta_oc", 0.28)));
        far.open(settings -> settings.initialState(Map.of("theta_oc", 0.28 + turned)));
        Reading expected = last(near.run(2));
        Reading actual = last(far.run(2));
        assertThat(actual.error(ANGLE) - turned).isCloseTo(expected.error(ANGLE), within(1e-8));
        assertThat(actual.deviation(ANGLE)).isCloseTo(expected.deviation(ANGLE), within(1e-8));
    }

    @EveryDevice
    void leavesOutAnIsolatedBadSample(String device) {
        Rig rig = settled(device, 8);
        boolean inverter = device.startsWith("gf");
        Map<Consumer<Frame>, Object> spoilers = new LinkedHashMap<>();
        spoilers.put(frame -> frame.outputs()[0] += 0.3, REJECTED);
        spoilers.put(frame -> Arrays.fill(frame.outputs(), 0), REJECTED);
        spoilers.put(frame -> frame.outputs()[1] = 1e300, REJECTED);
        spoilers.put(frame -> frame.inputs()[0] = 9999, REJECTED);
        spoilers.put(frame -> frame.inputs()[1] += 0.3, inverter ? SUSPECT : REJECTED);
        spoilers.put(
                frame -> {
                    frame.inputs()[0] = 0.5;
                    frame.outputs()[0] = -7;
                },
                REJECTED);
        spoilers.forEach((spoil, status) -> {
            Reading spoilt = rig.next(spoil);
            assertThat(spoilt.status()).isEqualTo(status);
            assertThat(Math.abs(spoilt.error(ANGLE))).isLessThan(0.015);
            assertTracks(rig.run(1.5));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"gfm", "gfl"})
    void undoesAWrongSampleThatPassedForASwitching(String device) {
        Rig rig = settled(device, 19);
        Reading before = rig.next();
        Reading fake = rig.next(frame -> {
            frame.inputs()[0] -= 0.3;
            frame.outputs()[1] -= 0.3;
        });
        assertThat(fake.deviation(SPEED)).isGreaterThan(3 * before.deviation(SPEED));
        rig.state = rig.estimator.restore(rig.state.toArrays());
        Reading after = rig.next();
        assertThat(after.status()).isEqualTo(RESTORED);
        assertThat(after.deviation(SPEED)).isLessThan(1.5 * before.deviation(SPEED));
        assertTracks(rig.run(2));
    }

    @Test
    void undoingASampleDoesNotHideThatTheNoiseIsUnderstated() {
        Rig rig = new Rig("gfm", 0.001, 19);
        rig.noise = 0.003;
        rig.run(15);
        rig.next(frame -> {
            frame.inputs()[0] -= 0.3;
            frame.outputs()[1] -= 0.3;
        });
        Estimate after = rig.next().estimate();
        assertThat(after.undoesPrevious()).isTrue();
        assertThat(after.status()).isEqualTo(DEGRADED);
    }

    @EveryDevice
    void followsABoltedFaultAtItsTerminals(String device) {
        Rig rig = settled(device, 9);
        rig.pass(0.02);
        rig.magnitude = 0;
        rig.pass(1 / 30.0 - 0.02);
        List<Reading> readings = new ArrayList<>(List.of(rig.read(frame -> {}), rig.next()));
        rig.pass(0.01);
        rig.magnitude = 1;
        rig.pass(1 / 30.0 - 0.01);
        readings.add(rig.read(frame -> {}));
        assertThat(readings).extracting(Reading::status).doesNotContain(REJECTED, OFFLINE);
        assertThat(readings).allMatch(reading -> Math.abs(reading.error(ANGLE)) < 4 * reading.deviation(ANGLE));
        rig.run(2);
        assertTracks(rig.run(2));
    }

    @EveryDevice
    void followsAnIdleDevice(String device) {
        Rig rig = new Rig(device, 0.003, 10);
        rig.restAt(0, 0);
        rig.next();
        assertTracks(rig.run(3));
    }

    @EveryDevice
    void saysThatADeviceHasTrippedAndFindsItWhenItReturns(String device) {
        Rig rig = settled(device, 11);
        rig.connected = false;
        rig.next();
        List<Reading> out = rig.run(3);
        assertThat(out).allMatch(reading -> reading.status() == OFFLINE && reading.deviation(ANGLE) > 1);
        rig.connected = true;
        rig.restAt(0.3, 0);
        assertThat(rig.next().status()).isEqualTo(RESTARTED);
        rig.run(1);
        assertTracks(rig.run(3));
    }

    @EveryDevice
    void saysWhenItHasLostTheDeviceAndRecovers(String device) {
        Rig rig = settled(device, 12);
        rig.restAt(-0.6, 0.3);
        List<Reading> confused = rig.run(0.15);
        assertThat(confused).extracting(Reading::status).contains(LOST);
        assertThat(confused).noneMatch(reading -> reading.status() == OK && !reading.covers(ANGLE));
        rig.run(1.5);
        assertTracks(rig.run(3));
    }

    @EveryDevice
    void widensItsIntervalsWhenTheNoiseIsUnderstated(String device) {
        Rig rig = new Rig(device, 0.001, 13);
        rig.noise = 0.01;
        rig.run(15);
        List<Reading> later = rig.run(10);
        assertThat(later).filteredOn(reading -> reading.status() == DEGRADED).hasSizeGreaterThan(280);
        assertThat(coverage(later, ANGLE)).isGreaterThan(0.85);
        assertThat(meanNis(later)).isGreaterThan(20);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gfm", "gfl", "sm"})
    void followsASetPointThatStepsAndThenDrifts(String device) {
        Rig rig = settled(device, 14);
        rig.step("p_ref", -0.15);
        assertThat(rig.estimated(last(rig.run(6)), "p_ref")).isCloseTo(rig.setPoint("p_ref"), within(0.02));
        List<Reading> cloud = rig.run(10, frame -> rig.step("p_ref", -0.02 / rig.rate));
        assertThat(rig.estimated(last(cloud), "p_ref")).isCloseTo(rig.setPoint("p_ref"), within(0.06));
        assertThat(coverage(cloud, ANGLE)).isGreaterThan(0.85);
    }

    @Test
    void takesSetPointsFromTheFramesWithoutASurprise() {
        Rig rig = new Rig("gfm", 0.003, 15);
        Consumer<Frame> telemetry = frame -> frame.setPoints()[0] = rig.setPoint("p_ref");
        rig.run(2, telemetry);
        rig.pass(1 / rig.rate);
        rig.step("p_ref", 0.1);
        Reading atTheStep = rig.read(telemetry);
        assertThat(atTheStep.truth()[SPEED]).isGreaterThan(1.0049);
        assertThat(atTheStep.error(SPEED)).isCloseTo(0, within(5e-4));
        assertTracks(rig.run(3, telemetry));
    }

    @Test
    void reportsWhenTheCurrentLimiterActs() {
        Rig rig = new Rig("gfl", 0.003, 16, Map.of("i_max", 0.8));
        assertThat(rig.next().estimate().limiting()).isNaN();
        rig.open(settings -> settings.parameters(Map.of("i_max", 0.8)));
        assertThat(last(rig.run(1)).estimate().limiting()).isLessThan(0.01);
        rig.magnitude = 0.7;
        Reading limited = last(rig.run(3));
        assertThat(Math.hypot(limited.truth()[9], limited.truth()[10])).isCloseTo(0.8, within(1e-3));
        assertThat(limited.estimate().limiting()).isGreaterThan(0.5);
        rig.magnitude = 1;
        assertThat(last(rig.run(2)).estimate().limiting()).isLessThan(0.01);
    }

    @Test
    void aRejectedCurrentAtTheLimitCostsWhatAMissingOneDoes() {
        List<Consumer<Frame>> faults = List.of(NO_CURRENT, frame -> frame.outputs()[0] += 3);
        List<Reading> readings = new ArrayList<>();
        for (Consumer<Frame> fault : faults) {
            Rig rig = new Rig("gfl", 0.003, 16, Map.of("i_max", 0.74));
            rig.open(settings -> settings.parameters(Map.of("i_max", 0.74))).run(2);
            readings.add(rig.next(fault));
        }
        assertThat(readings).extracting(Reading::status).containsExactly(PREDICTED, REJECTED);
        assertThat(readings.get(1).deviation(SPEED)).isCloseTo(readings.get(0).deviation(SPEED), withinPercentage(1));
    }

    @EveryDevice
    void neverBreaksOnNonsenseAndComesBackFromIt(String device) {
        Rig rig = settled(device, 17);
        Consumer<Frame> nonsense = frame -> {
            double size = Math.pow(10, rig.random.nextDouble(-3, 2.2));
            Arrays.setAll(frame.inputs(), i -> size * rig.random.nextGaussian());
            Arrays.setAll(frame.outputs(), i -> size * rig.random.nextGaussian());
        };
        List<Reading> garbled = rig.run(10, nonsense);
        for (Reading reading : garbled) {
            assertThat(Arrays.stream(reading.estimate().state())).allMatch(Double::isFinite);
            assertThat(Arrays.stream(reading.estimate().variance())).allMatch(v -> v > 0 && Double.isFinite(v));
        }
        assertThat(garbled).filteredOn(reading -> reading.status() == OK).hasSizeLessThan(5);
        rig.run(20);
        assertTracks(rig.run(3));
    }

    @Test
    void doesNotStayHalfATurnOffWithTheFieldReversed() {
        Rig rig = settled("genrou", 20);
        Map<String, double[]> arrays = rig.state.toArrays();
        double[] mean = arrays.get("mean");
        mean[ANGLE] += Math.PI;
        for (int flux = 2; flux <= rig.estimator.stateNames().indexOf("e_fd"); flux++) {
            mean[flux] = -mean[flux];
        }
        rig.state = rig.estimator.restore(arrays);

        assertThat(rig.run(1)).extracting(Reading::status).contains(LOST);
        rig.run(2);
        assertTracks(rig.run(2));
    }

    @EveryDevice
    void goesOnIdenticallyFromItsArrays(String device) {
        Rig kept = settled(device, 18);
        Rig restored = settled(device, 18);
        for (int k = 0; k < 60; k++) {
            kept.magnitude = restored.magnitude = k < 10 ? 0.8 : 1;
            kept.connected = restored.connected = k < 30 || k > 40;
            restored.state = restored.estimator.restore(restored.state.copy().toArrays());
            assertThat(restored.next().estimate().variance())
                    .isEqualTo(kept.next().estimate().variance());
        }
    }

    private static Rig settled(String device, long seed) {
        Rig rig = new Rig(device, 0.003, seed);
        rig.run(2);
        return rig;
    }

    /** Corrected on every frame, close, and honest. Whole turns of the angle are no error. */
    private static void assertTracks(List<Reading> readings) {
        assertThat(readings).allMatch(reading -> reading.status() == OK || reading.status() == BRIDGED);
        assertThat(readings)
                .allMatch(reading -> Math.abs(Math.IEEEremainder(reading.error(ANGLE), 2 * Math.PI)) < 0.02);
        assertThat(coverage(readings, ANGLE)).isGreaterThan(0.8);
        assertThat(coverage(readings, SPEED)).isGreaterThan(0.8);
        assertThat(meanNis(readings)).isBetween(0.8, 3.2);
    }

    private static double coverage(List<Reading> readings, int state) {
        return readings.stream()
                .mapToDouble(r ->
                        Math.abs(Math.IEEEremainder(r.error(state), 2 * Math.PI)) <= 1.96 * r.deviation(state) ? 1 : 0)
                .average()
                .orElseThrow();
    }

    private static double meanNis(List<Reading> readings) {
        return readings.stream()
                .mapToDouble(reading -> reading.estimate().nis())
                .average()
                .orElseThrow();
    }

    private static Reading last(List<Reading> readings) {
        return readings.get(readings.size() - 1);
    }

    private static void zeros(Frame frame) {
        Arrays.fill(frame.inputs(), 0);
        Arrays.fill(frame.outputs(), 0);
    }
}
