package io.gridstate.ingest.comtrade;

import io.gridstate.ingest.payload.FormatSettings;
import io.gridstate.ingest.payload.FormatSettings.DateOrder;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.recording.Cells;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.time.TimeTexts;
import io.gridstate.ingest.units.StatedUnit;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A COMTRADE .cfg of any revision (IEEE C37.111).
 *
 * @param rates empty where the stamps alone give the time
 * @param samples as declared; the data may differ
 * @param stampNanos what one count of a sample's stamp is worth
 */
public record ComtradeConfig(
        String revision,
        List<Analog> analogs,
        List<Status> statuses,
        double hz,
        List<Rate> rates,
        long samples,
        long startNanos,
        Encoding encoding,
        double stampNanos) {

    /**
     * @param ratio takes a·x + b to primary values
     * @param largest the largest x that the channel declares
     */
    record Analog(
            String name, String phase, String unit, double a, double b, double skew, double largest, double ratio) {}

    /** @param phase in the phasor schema, {@code S0} to {@code SF} are the bits of a PMU's status word */
    record Status(String name, String phase) {}

    record Rate(double perSecond, long lastSample) {}

    public enum Encoding {
        ASCII(0),
        BINARY(2),
        BINARY32(4),
        FLOAT32(4);

        final int bytes;

        Encoding(int bytes) {
            this.bytes = bytes;
        }
    }

    private static final Pattern COUNTS =
            Pattern.compile("(?i)\\s*\\d+\\s*,\\s*(\\d{1,6})\\s*A\\s*,\\s*(\\d{1,6})\\s*D[\\s,]*");
    private static final Pattern OFFSET = Pattern.compile("([-+]?)(\\d{1,2})(?:h(\\d\\d)?)?");

    /** By its second line, which counts the channels. */
    static boolean isConfig(String head) {
        return head.lines()
                .filter(line -> !line.isBlank())
                .limit(2)
                .anyMatch(line -> COUNTS.matcher(line).matches());
    }

    /** @param linesBefore in the file that the text was cut from */
    static ComtradeConfig read(String text, int linesBefore, ReadContext context) {
        Lines lines = new Lines(text, linesBefore);
        String revision = "1991";
        Matcher counts = COUNTS.matcher(lines.next("the station").text);
        if (!counts.matches()) { // The station's line may be blank.
            String last = lines.field(lines.size() - 1);
            revision = lines.size() > 2 && last.matches("\\d{4}") ? last : revision;
            counts = COUNTS.matcher(lines.next("the numbers of channels").text);
        }
        if (!counts.matches()) {
            throw lines.fault(0, "must count the channels, as in `8,4A,4D`");
        }
        int analogCount = Integer.parseInt(counts.group(1));
        int statusCount = Integer.parseInt(counts.group(2));
        context.limits().requireColumns((long) analogCount + statusCount);
        List<Analog> analogs = new ArrayList<>();
        while (analogs.size() < analogCount) {
            analogs.add(analog(lines.next("analog channel " + (analogs.size() + 1))));
        }
        List<Status> statuses = new ArrayList<>();
        while (statuses.size() < statusCount) {
            if (lines.next("status channel " + (statuses.size() + 1)).size() < 2) {
                throw lines.fault(0, "must be a status channel, of which the file declares " + statusCount);
            }
            statuses.add(new Status(lines.field(1), lines.size() > 3 ? lines.field(2) : ""));
        }
        double hz = lines.next("the line frequency").number(0, "the line frequency");
        if (lines.size() > 2 && !lines.field(1).isEmpty()) {
            throw lines.fault(0, "must be the line frequency; the file has more channels than it declares");
        }

        double rateCount = lines.next("the number of rates").number(0, "the number of rates");
        List<Rate> rates = new ArrayList<>();
        lines.next("the sampling rate");
        while (rates.size() < Math.max(rateCount, 1)
                && !(rateCount == 0 && lines.field(0).contains("/"))) {
            double perSecond = lines.number(0, "a sampling rate");
            if (perSecond < 0 || perSecond > 1e9) {
                throw lines.fault(0, "must be a sampling rate from 0 to 1e9");
            }
            rates.add(new Rate(perSecond, (long) lines.number(1, "the number of the last sample")));
            lines.next("the time of the first sample");
        }
        long samples = rates.isEmpty() ? 0 : rates.get(rates.size() - 1).lastSample();
        boolean timed = rateCount > 0 && rates.stream().allMatch(rate -> rate.perSecond() > 0);

        String start = lines.field(0) + " " + lines.field(1);
        boolean hasDate = startNanos(lines.field(0) + " 00:00:00", revision, ZoneOffset.UTC, context)
                .isPresent();
        IngestException badStart = hasDate
                ? lines.fault(1, "must be the time of the first sample, such as `09:26:53.000000`")
                : lines.fault(0, "must be the date of the first sample, such as `14/03/2024`");
        lines.next("the time of the trigger");
        String type = lines.next("the file type").field(0);
        Encoding encoding = Arrays.stream(Encoding.values())
                .filter(known -> known.name().equalsIgnoreCase(type))
                .findFirst()
                .orElseThrow(() -> lines.fault(0, "must be ASCII, BINARY, BINARY32 or FLOAT32"));
        double multiplier = lines.hasNext() ? lines.next("").number(0, "the stamps' multiplier", 1) : 1;
        ZoneId zone = zone(lines.hasNext() ? lines.next("").field(0) : "", context);
        boolean inNanos = start.matches(".*\\.\\d{7,}");
        long startNanos = startNanos(start, revision, zone, context).orElseThrow(() -> badStart);
        return new ComtradeConfig(
                revision,
                analogs,
                statuses,
                hz,
                timed ? rates : List.of(),
                samples,
                startNanos,
                encoding,
                (multiplier > 0 ? multiplier : 1) * (inNanos ? 1 : 1000));
    }

    /** Some recorders give each segment's count of samples in place of its last sample's number. */
    List<Rate> ratesFor(int size, ReadContext context) {
        boolean falls = IntStream.range(1, rates.size())
                .anyMatch(k -> rates.get(k).lastSample() < rates.get(k - 1).lastSample());
        if (!falls
                && (samples == size
                        || rates.isEmpty()
                        || rates.stream().mapToLong(Rate::lastSample).sum() != size)) {
            return rates;
        }
        context.warn(
                "segment-counts-assumed",
                "The rate lines do not give the number of each segment's last sample, and were read as its count of samples.");
        List<Rate> summed = new ArrayList<>();
        long last = 0;
        for (Rate rate : rates) {
            last += rate.lastSample();
            summed.add(new Rate(rate.perSecond(), last));
        }
        return summed;
    }

    private static Analog analog(Lines line) {
        // A comma in a channel's name pushes the other fields along.
        int shift = line.size() > 13 && line.field(line.size() - 1).matches("(?i)[ps]") ? line.size() - 13 : 0;
        String name = IntStream.rangeClosed(1, 1 + shift).mapToObj(line::field).collect(Collectors.joining(","));
        String phase = line.field(2 + shift);
        String unit = line.field(4 + shift);
        boolean isAngle = phase.matches("[ABCNPZ+0-]a|PA|pa");
        if (isAngle) {
            StatedUnit given = StatedUnit.of(unit);
            // The phasor schema's default. Some writers put the magnitude's unit on the angle too.
            boolean isOwn = given == null ? !unit.isEmpty() : given.quantity() == StatedUnit.Quantity.ANGLE;
            unit = unit.equalsIgnoreCase("d") ? "deg" : isOwn ? unit : "rad";
        }
        StatedUnit stated = StatedUnit.of(unit);
        double ratio = 1;
        if (line.field(12 + shift).equalsIgnoreCase("S")
                && !isAngle
                && (stated == null || stated.quantity() != StatedUnit.Quantity.ANGLE)) {
            ratio = line.number(10 + shift, "the primary rating") / line.number(11 + shift, "the secondary rating");
        }
        return new Analog(
                name,
                phase,
                unit,
                line.number(5 + shift, "the channel's multiplier"),
                line.number(6 + shift, "the channel's offset", 0),
                1e-6 * line.number(7 + shift, "the channel's skew", 0),
                line.number(9 + shift, "the channel's largest value", 0),
                ratio);
    }

    /** The 2013 revision states its offset from UTC, as in {@code -5h30}. */
    private static ZoneId zone(String code, ReadContext context) {
        Matcher offset = OFFSET.matcher(code);
        if (offset.matches()) {
            int minutes = 60 * Integer.parseInt(offset.group(2))
                    + (offset.group(3) == null ? 0 : Integer.parseInt(offset.group(3)));
            if (minutes <= 18 * 60) {
                return ZoneOffset.ofTotalSeconds((offset.group(1).equals("-") ? -60 : 60) * minutes);
            }
        }
        return ZoneId.of(context.format().timeZone());
    }

    /** The revision sets the order of day and month, but not every recorder keeps to it. */
    private static Optional<Long> startNanos(String start, String revision, ZoneId zone, ReadContext context) {
        List<DateOrder> orders =
                revision.equals("1991") ? List.of(DateOrder.MDY, DateOrder.DMY) : List.of(DateOrder.DMY, DateOrder.MDY);
        DateOrder given = context.format().dateOrder();
        for (DateOrder order : given == DateOrder.AUTO ? orders : List.of(given)) {
            try {
                return Optional.of(new TimeTexts(zone, order).nanos(start, null));
            } catch (DateTimeException e) {
                // Not a date in this order, but it may be in the next.
            }
        }
        return Optional.empty();
    }

    /** A cursor over the lines that are not blank. */
    private static final class Lines {
        private final Iterator<String> rest;
        private int read;
        private int number;
        private @Nullable String ahead;
        private String text = "";
        private List<String> fields = List.of();

        Lines(String text, int linesBefore) {
            rest = text.lines().iterator();
            read = linesBefore;
        }

        boolean hasNext() {
            while (ahead == null && rest.hasNext()) {
                String line = Cells.strip(rest.next());
                read++;
                ahead = line.isEmpty() ? null : line;
            }
            return ahead != null;
        }

        Lines next(String wanted) {
            if (!hasNext()) {
                throw IngestException.inFile(
                        "malformed-comtrade", "the configuration ends at line " + read + ", before " + wanted);
            }
            text = Objects.requireNonNull(ahead);
            fields = Arrays.stream(text.split(",", 64)).map(Cells::strip).toList();
            ahead = null;
            number = read;
            return this;
        }

        int size() {
            return fields.size();
        }

        String field(int index) {
            return index < fields.size() ? fields.get(index) : "";
        }

        double number(int index, String meaning, double ifEmpty) {
            return field(index).isEmpty() ? ifEmpty : number(index, meaning);
        }

        double number(int index, String meaning) {
            String plain = Cells.plain(field(index), FormatSettings.DecimalMark.POINT);
            double value = plain == null ? Double.NaN : Double.parseDouble(plain);
            if (!Double.isFinite(value)) {
                throw fault(index, "must be a number, " + meaning);
            }
            return value;
        }

        IngestException fault(int index, String fault) {
            return IngestException.inFile(
                    "malformed-comtrade",
                    "line %s, field %s of the configuration is %s, but %s"
                            .formatted(number, index + 1, IngestException.quote(field(index)), fault));
        }
    }
}
