package io.gridstate.monitor;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.gridstate.estimator.Method;
import io.gridstate.filter.DivergenceException;
import io.gridstate.monitor.EventCause.Case;
import io.gridstate.monitor.event.DeviceEvent;
import io.gridstate.monitor.event.EventKind;
import io.gridstate.study.Meter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.hipparchus.stat.descriptive.rank.Median;

/** What the monitor made of many cases of one cause. */
record Detection(EventKind kind, List<Outcome> outcomes) {
    record Outcome(String device, double onset, List<DeviceEvent> events) {
        List<DeviceEvent> of(EventKind kind) {
            return events.stream().filter(e -> e.kind() == kind).toList();
        }

        /** An event that was raised before the cause began is no detection. A PMU's window sees a frame ahead. */
        double delay(EventKind kind) {
            double early = kind == EventKind.LOSS_OF_SYNCHRONISM ? 1 : 1 / Grids.RATE;
            return of(kind).stream()
                    .mapToDouble(e -> Recording.seconds(e.detected()) - onset)
                    .filter(delay -> delay > -early)
                    .min()
                    .orElse(Double.NaN);
        }
    }

    /** At least this many cases, from the seeds that follow {@code firstSeed}. */
    static List<Case> draw(EventCause cause, double size, int count, long firstSeed) {
        List<Case> cases = new ArrayList<>();
        for (long seed = firstSeed; cases.size() < count; seed++) {
            cases.addAll(cause.maker.cases(size, seed));
        }
        return cases;
    }

    /** One case in three is seen through a PMU's window. Where one of the paper's filters diverges, nothing is found. */
    static Detection of(EventCause cause, List<Case> cases, double noise, Method method) {
        List<Outcome> outcomes = new ArrayList<>();
        for (Case c : cases) {
            Random random = Grids.random(outcomes.size(), cause.name());
            Recording recording = Recording.of(c.truth(), new Meter(noise, random.nextInt(3) == 0), random.nextLong());
            c.spoiler().spoil(recording.under(method), noise, random);
            List<DeviceEvent> events;
            try {
                events = recording.events();
            } catch (DivergenceException breakdown) {
                events = List.of();
            }
            outcomes.add(
                    new Outcome(recording.settings.build().device().schema().name(), c.onset(), events));
        }
        return new Detection(cause.kind, outcomes);
    }

    double detected() {
        return share(outcome -> !Double.isNaN(outcome.delay(kind)));
    }

    /** How many cases were missed, by the type of device. */
    Map<String, Long> missedDevices() {
        return outcomes.stream()
                .filter(outcome -> Double.isNaN(outcome.delay(kind)))
                .collect(groupingBy(Outcome::device, TreeMap::new, counting()));
    }

    double medianDelay() {
        return new Median()
                .evaluate(outcomes.stream()
                        .mapToDouble(outcome -> outcome.delay(kind))
                        .filter(delay -> !Double.isNaN(delay))
                        .toArray());
    }

    /** The share of cases in which one cause gave several events of its kind. */
    double repeated() {
        return share(outcome -> outcome.of(kind).size() > 1);
    }

    double raising(EventKind other) {
        return share(outcome -> !outcome.of(other).isEmpty());
    }

    private double share(Predicate<Outcome> test) {
        return (double) outcomes.stream().filter(test).count() / outcomes.size();
    }
}
