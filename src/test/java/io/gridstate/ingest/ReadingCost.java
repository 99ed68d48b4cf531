package io.gridstate.ingest;

import com.sun.management.ThreadMXBean;
import io.gridstate.ingest.comtrade.ComtradeConfig.Encoding;
import io.gridstate.ingest.comtrade.SyntheticRecord;
import io.gridstate.ingest.payload.Payload;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.time.LocalTime;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Prints what reading costs, for ten minutes at 60 frames a second and for ten times that. */
public final class ReadingCost {
    private static final int USUAL = 36_000;

    private ReadingCost() {}

    public static void main(String[] args) {
        print(
                "frames in JSON",
                Reader::new,
                frames -> Reader.payload(text(
                        frames,
                        "{\"frames\":[",
                        ",",
                        "]}",
                        k -> "{\"t\":%s,\"v_r\":%s,\"v_i\":0.077906,\"i_r\":0.816907,\"i_i\":0.036336}"
                                .formatted(seconds(k), voltage(k)))));
        print(
                "pandas records",
                Reader::new,
                frames -> Reader.payload(text(
                        frames,
                        "[",
                        ",",
                        "]",
                        k -> "{\"t\":%s,\"v_r\":%s,\"v_i\":0.077906,\"i_r\":0.816907,\"i_i\":0.036336}"
                                .formatted(1_710_408_413_000L + k * 50L / 3, voltage(k)))));
        print(
                "CSV with dates",
                Reader::new,
                frames -> Reader.payload(text(
                        frames,
                        "t,v_mag,v_ang,i_mag,i_ang\n",
                        "\n",
                        "",
                        k -> "03/14/2024 %s,%s,14.335552,0.816907,12.546835"
                                .formatted(LocalTime.ofNanoOfDay(1_000_000 * (k * 50L / 3) + 1), voltage(k))
                                .replace("000001,", ","))));
        print(
                "CSV, a row per value",
                Reader::new,
                frames -> Reader.payload(text(
                        4 * frames,
                        "tag,t,value\n",
                        "\n",
                        "",
                        k -> TerminalPhasors.SIGNALS.get(k % 4) + "," + seconds(k / 4) + ","
                                + (k % 2 == 0 ? voltage(k) : "0.077906"))));
        print(
                "COMTRADE, 8 samples a cycle",
                SyntheticRecord.of("1999", Encoding.BINARY)::reader,
                frames -> new SyntheticRecord("1999", Encoding.BINARY, 60, 60, 0, 480, 8 * frames).pair());
    }

    private static void print(String name, Supplier<Reader> reader, IntFunction<Payload> file) {
        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        for (int frames : new int[] {USUAL, 10 * USUAL}) {
            Payload payload = file.apply(frames);
            long nanos = Long.MAX_VALUE;
            long bytes = 0;
            for (int run = 0; run < (frames == USUAL ? 12 : 6); run++) {
                long start = thread.getCurrentThreadCpuTime();
                bytes = -thread.getCurrentThreadAllocatedBytes();
                reader.get().read(payload);
                bytes += thread.getCurrentThreadAllocatedBytes();
                nanos = Math.min(nanos, thread.getCurrentThreadCpuTime() - start);
            }
            System.out.printf(
                    Locale.ROOT,
                    "%-28s %7d frames: %5.2f us and %5d bytes allocated a frame%n",
                    name,
                    frames,
                    nanos / 1e3 / frames,
                    bytes / frames);
        }
    }

    private static String text(int rows, String head, String between, String tail, IntFunction<String> row) {
        return IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining(between, head, tail));
    }

    private static String seconds(int frame) {
        return BigDecimal.valueOf(Math.round(frame * 1e9 / 60), 9).toPlainString();
    }

    private static String voltage(int frame) {
        return "1.0" + (10_000 + frame % 9973);
    }
}
