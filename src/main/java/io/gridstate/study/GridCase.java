package io.gridstate.study;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;

/** A network with its solved power flow. Buses are numbered from 1, in order. */
record GridCase(List<Bus> buses, List<Branch> branches, List<Site> sites) {
    static final double BASE_MVA = 100;
    static final GridCase IEEE39 = read("ieee39.case");

    record Bus(double loadMw, double loadMvar, Complex voltage) {
        /** The admittance that draws this power at the bus's initial voltage. */
        Complex admittance(double mw, double mvar) {
            return new Complex(mw, -mvar).divide(BASE_MVA * voltage.norm() * voltage.norm());
        }
    }

    record Branch(int from, int to, Complex impedance, double charging, double tap) {
        boolean joins(int a, int b) {
            return (from == a && to == b) || (from == b && to == a);
        }
    }

    /** Where a device stands. */
    record Site(String name, int bus, String deviceType, double mva) {}

    Bus bus(int number) {
        return buses.get(number - 1);
    }

    GridCase withRating(String device, double mva) {
        return new GridCase(
                buses,
                branches,
                sites.stream()
                        .map(site -> site.name().equals(device)
                                ? new Site(device, site.bus(), site.deviceType(), mva)
                                : site)
                        .toList());
    }

    /** Whether every bus can still reach every other with these branches open. */
    boolean holdsTogetherWithout(Collection<Branch> open) {
        Set<Integer> reached = new HashSet<>(Set.of(1));
        Deque<Integer> frontier = new ArrayDeque<>(reached);
        while (!frontier.isEmpty()) {
            int bus = frontier.pop();
            for (Branch branch : branches) {
                int other = branch.from() + branch.to() - bus;
                if (branch.joins(bus, other) && !open.contains(branch) && reached.add(other)) {
                    frontier.push(other);
                }
            }
        }
        return reached.size() == buses.size();
    }

    private static GridCase read(String resource) {
        List<Bus> buses = new ArrayList<>();
        List<Branch> branches = new ArrayList<>();
        List<Site> sites = new ArrayList<>();
        for (String line : lines(resource)) {
            String[] w = line.split(" +", -1);
            switch (w[0]) {
                case "bus" ->
                    buses.add(new Bus(
                            real(w[2]),
                            real(w[3]),
                            ComplexUtils.polar2Complex(real(w[4]), Math.toRadians(real(w[5])))));
                case "branch" ->
                    branches.add(new Branch(
                            Integer.parseInt(w[1]),
                            Integer.parseInt(w[2]),
                            new Complex(real(w[3]), real(w[4])),
                            real(w[5]),
                            real(w[6])));
                case "device" -> sites.add(new Site(w[1], Integer.parseInt(w[2]), w[3], real(w[4])));
                default -> throw new IllegalStateException(resource + " has an unknown record: " + line);
            }
        }
        return new GridCase(List.copyOf(buses), List.copyOf(branches), List.copyOf(sites));
    }

    private static List<String> lines(String resource) {
        try (InputStream in = Objects.requireNonNull(GridCase.class.getResourceAsStream(resource), resource)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static double real(String word) {
        return Double.parseDouble(word);
    }
}
