package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Recording;
import io.gridstate.ingest.recording.Recording.Channel;
import io.gridstate.ingest.recording.Recording.Timeline;
import io.gridstate.ingest.table.Tables.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Joins tables that hold different channels at the same times. Notes and summaries that come with them are left out. */
final class JoinedTables {
    private static final Set<String> NO_TABLE = Set.of("missing-header", "missing-column", "unsupported-format");
    /** Tables may spell an instant with more or fewer digits. */
    private static final double LARGEST_DIFFERENCE = 1e6;

    private record Part(String name, Recording recording) {
        int size() {
            return recording.timeline().size();
        }
    }

    /** Where an instant first stands. */
    private record Origin(Timeline timeline, int row) {}

    private final ReadContext context;
    private final List<IngestException> leftOut = new ArrayList<>();

    private JoinedTables(ReadContext context) {
        this.context = context;
    }

    static Recording read(List<Table> tables, ReadContext context) {
        JoinedTables reader = new JoinedTables(context);
        List<Part> parts = reader.parts(reader.sheets(tables));
        if (parts.isEmpty()) {
            throw reader.leftOut.get(reader.leftOut.size() - 1);
        }
        Recording joined = reader.join(parts);
        reader.leftOut.forEach(
                reason -> context.warn("table-ignored", "A file or sheet was left out: " + reason.getMessage() + "."));
        return joined;
    }

    private List<Sheet> sheets(List<Table> tables) {
        List<Sheet> sheets = new ArrayList<>();
        long cells = 0;
        long columns = 0;
        for (int k = 0; k < tables.size(); k++) {
            String name = tables.get(k).name().isEmpty()
                    ? "file " + (k + 1)
                    : tables.get(k).name();
            try {
                Sheet sheet = tables.get(k).sheet().get().named(name, true);
                cells += (long) sheet.rows() * sheet.columns().size();
                columns += sheet.columns().size();
                context.limits().requireCells(cells);
                context.limits().requireColumns(columns);
                sheets.add(sheet);
            } catch (IngestException e) {
                if (!NO_TABLE.contains(e.code())) {
                    throw e.in(name);
                }
                leftOut.add(e.in(name));
            }
        }
        return sheets;
    }

    private List<Part> parts(List<Sheet> sheets) {
        int longest = sheets.stream().mapToInt(Sheet::rows).max().orElse(0);
        List<Part> parts = new ArrayList<>();
        for (Sheet sheet : sheets) {
            try {
                parts.add(new Part(sheet.name(), SheetRecording.of(sheet, context)));
            } catch (IngestException e) {
                IngestException placed = e.code().equals("missing-column") ? e.in(sheet.name()) : e;
                if (e.isOverLimit() || 2 * sheet.rows() > longest) {
                    throw placed;
                }
                leftOut.add(placed);
            }
        }
        return parts;
    }

    private Recording join(List<Part> all) {
        Part main = Collections.max(all, Comparator.comparingInt(Part::size));
        Timeline timeline = main.recording().timeline();
        long[] sorted = Arrays.stream(timeline.nanos()).sorted().distinct().toArray();
        double step =
                BatchStatistics.median(IntStream.range(1, sorted.length).mapToDouble(k -> sorted[k] - sorted[k - 1]));
        long tolerance = Double.isNaN(step) ? 0 : Math.round(Math.min(LARGEST_DIFFERENCE, step / 4));
        List<Part> parts = all.stream()
                .filter(part -> sharesTheTime(part, main, sorted, tolerance))
                .toList();
        if (parts.size() == 1) {
            return main.recording();
        }
        long[] nanos = parts.stream()
                .flatMapToLong(part -> Arrays.stream(part.recording().timeline().nanos()))
                .map(instant -> nearest(sorted, instant, tolerance))
                .sorted()
                .distinct()
                .toArray();
        context.limits().requireFrames(nanos.length);
        Origin[] instants = new Origin[nanos.length];
        Map<String, Long> uses = parts.stream()
                .flatMap(part -> part.recording().channels().stream())
                .collect(Collectors.groupingBy(Channel::name, Collectors.counting()));
        List<Channel> channels = new ArrayList<>();
        for (Part part : parts) {
            Timeline own = part.recording().timeline();
            int[] targets = new int[own.size()];
            int[] rows = new int[nanos.length];
            BitSet taken = new BitSet();
            for (int row = 0; row < targets.length; row++) {
                int at = Arrays.binarySearch(nanos, nearest(sorted, own.nanos()[row], tolerance));
                // Where a table has an instant twice, its first row stands.
                targets[row] = taken.get(at) ? -1 : at;
                rows[at] = taken.get(at) ? rows[at] : row;
                taken.set(at);
                if (instants[at] == null || (part.equals(main) && targets[row] >= 0)) {
                    instants[at] = new Origin(own, row);
                }
            }
            String stem = part.name().replaceFirst("\\.\\w{1,5}$", "");
            for (Channel channel : part.recording().channels()) {
                channels.add(new Channel(
                        uses.getOrDefault(channel.name(), 0L) > 1 ? stem + ": " + channel.name() : channel.name(),
                        Stream.concat(channel.headers().stream(), Stream.of(stem))
                                .toList(),
                        channel.unit(),
                        "",
                        0,
                        at -> channel.locator().place(rows[at]),
                        () -> channel.values().get().spread(targets, nanos.length),
                        () -> channel.statusWords().get().spread(targets, nanos.length)));
            }
        }
        context.limits().requireCells((long) nanos.length * channels.size());
        Timeline joined = new Timeline(
                nanos,
                at -> instants[at].timeline().stamps().apply(instants[at].row()),
                at -> instants[at].timeline().locator().place(instants[at].row()));
        boolean oneName = parts.stream()
                        .map(part -> part.recording().timeColumn())
                        .distinct()
                        .count()
                == 1;
        return new Recording(
                parts.size() + " tables, joined",
                oneName ? main.recording().timeColumn() : "",
                joined,
                channels,
                Double.NaN,
                false);
    }

    private boolean sharesTheTime(Part part, Part main, long[] sorted, long tolerance) {
        long shared = Arrays.stream(part.recording().timeline().nanos())
                .filter(instant -> Arrays.binarySearch(sorted, nearest(sorted, instant, tolerance)) >= 0)
                .count();
        if (part.equals(main) || 2 * shared > part.size()) {
            return true;
        }
        IngestException apart = IngestException.inFile(
                "wrong-files",
                "%s shares only %s of its %s times with %s; tables are joined on their time, so send other recordings one after another"
                        .formatted(
                                IngestException.quote(part.name()),
                                shared,
                                part.size(),
                                IngestException.quote(main.name())));
        if (part.size() > 20 || 2 * part.size() > main.size()) {
            throw apart;
        }
        leftOut.add(apart);
        return false;
    }

    /** The one of the sorted instants that lies within the tolerance, or else the instant itself. */
    private static long nearest(long[] sorted, long instant, long tolerance) {
        int found = Arrays.binarySearch(sorted, instant - tolerance);
        int at = found < 0 ? -found - 1 : found;
        return Arrays.binarySearch(sorted, instant) < 0 && at < sorted.length && sorted[at] <= instant + tolerance
                ? sorted[at]
                : instant;
    }
}
