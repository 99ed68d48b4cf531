package io.gridstate.study;

import io.gridstate.study.Scenario.Accuracy;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/** Carries a system from rest at t = 0 through its events, stopping exactly at every switching and every frame. */
final class Simulator {
    /** Instants closer than this are one, so that 0.5 + 0.1 s meets the 18th frame at 30 fps. */
    static final double SAME_INSTANT = 1e-9;

    private Simulator() {}

    static Run run(
            PowerSystem system, List<Event> events, double[] times, Predicate<String> recorded, Accuracy accuracy) {
        List<Recorder> recorders = system.plants().stream()
                .filter(plant -> recorded.test(plant.name))
                .map(plant -> new Recorder(plant, times))
                .toList();
        DormandPrince solver = new DormandPrince(system, system.state().length, accuracy);
        double end = times[times.length - 1] + Recorder.HALF_WINDOW;
        double nextSwitching = 0;
        int frame = 0;
        for (double t = 0; t < end - SAME_INSTANT; t = solver.time()) {
            if (nextSwitching <= t + SAME_INSTANT) {
                nextSwitching = Math.min(system.switchTo(t, active(events, t)), nextEdge(events, t));
                solver.restart(system.state());
                follow(system, recorders, t);
            }
            for (; frame < times.length && times[frame] <= t + SAME_INSTANT; frame++) {
                for (Recorder recorder : recorders) {
                    recorder.sample(frame);
                }
            }
            solver.stepToward(Math.min(nextSwitching, frame < times.length ? times[frame] : end));
            follow(system, recorders, solver.time());
        }
        return new Run(recorders.stream().map(Recorder::trace).toList());
    }

    /** The events in force from t on. */
    static List<Event> active(List<Event> events, double t) {
        double now = t + SAME_INSTANT;
        return events.stream()
                .filter(event -> event.start() <= now && now < event.start() + event.duration())
                .toList();
    }

    private static double nextEdge(List<Event> events, double t) {
        return events.stream()
                .flatMapToDouble(event -> DoubleStream.of(event.start(), event.start() + event.duration()))
                .filter(edge -> edge > t + SAME_INSTANT)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private static void follow(PowerSystem system, List<Recorder> recorders, double t) {
        system.requireSane(t);
        for (Recorder recorder : recorders) {
            recorder.follow(t);
        }
    }
}
