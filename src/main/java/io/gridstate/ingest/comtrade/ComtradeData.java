package io.gridstate.ingest.comtrade;

import io.gridstate.ingest.comtrade.ComtradeConfig.Encoding;
import io.gridstate.ingest.payload.FormatSettings;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.recording.Cells;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Text;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.core.io.NumberInput;

/**
 * The samples of a COMTRADE .dat, unscaled. NaN is missing, in stamps too.
 *
 * @param places where each sample stands in the file
 */
@SuppressWarnings("ArrayRecordComponent")
record ComtradeData(
        int size, double[] stamps, IntFunction<double[]> analog, IntFunction<double[]> status, Locator places) {
    private static final long UNSIGNED = 1L << 32;

    static ComtradeData read(ComtradeConfig config, byte[] bytes, int linesBefore, ReadContext context) {
        return config.encoding() == Encoding.ASCII
                ? ascii(config, Text.decode(bytes, context), linesBefore, context)
                : binary(config, bytes, context);
    }

    private static ComtradeData ascii(ComtradeConfig config, String text, int linesBefore, ReadContext context) {
        int analogs = config.analogs().size();
        int fields = 2 + analogs + config.statuses().size();
        long lineCount =
                text.lines().filter(line -> !Cells.strip(line).isEmpty()).count();
        context.limits().requireCells(lineCount * (analogs + 2));
        // Each field takes at least its comma, which bounds what a damaged file can make us set aside.
        int capacity = (int) Math.min(lineCount, text.length() / (fields - 1) + 1);
        double[][] columns = new double[analogs + 1][capacity];
        BitSet[] statuses =
                Stream.generate(BitSet::new).limit(config.statuses().size()).toArray(BitSet[]::new);
        int[] lines = new int[capacity];
        int size = 0;
        int number = linesBefore;
        for (Iterator<String> rest = text.lines().iterator(); rest.hasNext(); ) {
            String line = Cells.strip(rest.next());
            number++;
            if (line.isEmpty()) {
                continue;
            }
            String[] cells = line.split(",", fields + 1);
            if (size >= config.samples() && size > 0 && line.matches("[0, ]*+")) {
                break; // Padding.
            }
            if (cells.length < fields && size == lineCount - 1 && size > 0) {
                break; // The file was cut short, which the count of samples reports.
            }
            if (cells.length < fields || (cells.length > fields && !cells[fields].isBlank())) {
                throw IngestException.inFile(
                        "malformed-comtrade",
                        "line %s of the data does not have the %s fields that the configuration declares"
                                .formatted(number, fields));
            }
            for (int k = 0; k <= analogs; k++) {
                columns[k][size] = number(cells[k + 1].strip(), number, k + 2, context.limits());
            }
            for (int k = 0; k < statuses.length; k++) {
                statuses[k].set(size, cells[2 + analogs + k].strip().equals("1"));
            }
            lines[size++] = number;
        }
        int samples = size;
        return new ComtradeData(
                samples,
                columns[0],
                channel -> {
                    double largest = config.analogs().get(channel).largest();
                    // The mark has six nines in the 1991 revision, and five since.
                    boolean old = config.revision().equals("1991");
                    boolean five = old ? largest > 0 && largest < 99_999 : largest <= 99_999;
                    boolean six = largest <= 999_999;
                    return Arrays.stream(columns[channel + 1], 0, samples)
                            .map(x -> (five && x == 99_999) || (six && x == 999_999) ? Double.NaN : x)
                            .toArray();
                },
                channel -> IntStream.range(0, samples)
                        .mapToDouble(k -> statuses[channel].get(k) ? 1 : 0)
                        .toArray(),
                sample -> "line " + lines[sample] + " of the data");
    }

    private static double number(String cell, int line, int field, IngestLimits limits) {
        if (cell.length() > limits.numberLength()) {
            throw limits.numberTooLong("line " + line + ", field " + field + " of the data");
        }
        String plain = Cells.plain(cell.startsWith("+") ? cell.substring(1) : cell, FormatSettings.DecimalMark.POINT);
        if (plain == null && !Cells.isMissing(cell)) {
            throw IngestException.inFile(
                    "invalid-number",
                    "line %s, field %s of the data is %s, which is not a number"
                            .formatted(line, field, IngestException.quote(cell)));
        }
        return plain == null ? Double.NaN : NumberInput.parseDouble(plain, true);
    }

    private static ComtradeData binary(ComtradeConfig config, byte[] bytes, ReadContext context) {
        ByteBuffer data = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int width = config.encoding().bytes;
        int firstStatus = 8 + width * config.analogs().size();
        int stride = firstStatus + 2 * ((config.statuses().size() + 15) / 16);
        int size = withoutPadding(bytes, data, stride, config.samples());
        context.limits().requireCells(2L * size);
        // With the wrong stride every value would be nonsense, and only the samples' numbers show it.
        long counted = IntStream.range(1, size)
                .filter(k -> data.getInt(k * stride) - data.getInt((k - 1) * stride) == 1)
                .count();
        if (2 * counted < size - 1) {
            throw IngestException.inFile(
                    "malformed-comtrade",
                    "the data is not %s samples of %s bytes in sequence, as the configuration declares; check that the .cfg and the .dat belong together"
                            .formatted(config.encoding(), stride));
        }
        double[] stamps = new double[size];
        long turns = 0;
        for (int k = 0; k < size; k++) {
            long stamp = Integer.toUnsignedLong(data.getInt(k * stride + 4));
            turns += k > 0 && stamps[k - 1] - (stamp + turns) > UNSIGNED / 2.0 ? UNSIGNED : 0;
            stamps[k] = stamp == UNSIGNED - 1 ? Double.NaN : (double) (stamp + turns);
        }
        return new ComtradeData(
                size,
                stamps,
                channel -> IntStream.range(0, size)
                        .mapToDouble(k -> value(data, k * stride + 8 + width * channel, config.encoding()))
                        .toArray(),
                channel -> IntStream.range(0, size)
                        .mapToDouble(k -> data.get(k * stride + firstStatus + channel / 8) >> (channel % 8) & 1)
                        .toArray(),
                sample -> "sample " + (sample + 1) + " of the data");
    }

    /**
     * How many samples there are. Padding follows the declared ones and does not count on from them, or is one byte
     * over and over.
     */
    private static int withoutPadding(byte[] bytes, ByteBuffer data, int stride, long declared) {
        int size = data.limit() / stride;
        if (declared > 1 && declared < size) {
            int at = (int) declared * stride;
            if (data.getInt(at) - data.getInt(at - stride) != 1
                    && data.getInt(at - stride) - data.getInt(at - 2 * stride) == 1) {
                return (int) declared;
            }
        }
        while (size > 1
                && Arrays.equals(
                        bytes, (size - 1) * stride, size * stride - 1, bytes, (size - 1) * stride + 1, size * stride)) {
            size--;
        }
        return size;
    }

    private static double value(ByteBuffer data, int at, Encoding encoding) {
        if (encoding == Encoding.BINARY) {
            return data.getShort(at) == Short.MIN_VALUE ? Double.NaN : data.getShort(at);
        }
        if (encoding == Encoding.BINARY32) {
            return data.getInt(at) == Integer.MIN_VALUE ? Double.NaN : data.getInt(at);
        }
        return Math.abs(data.getFloat(at)) < Float.MAX_VALUE ? data.getFloat(at) : Double.NaN;
    }
}
