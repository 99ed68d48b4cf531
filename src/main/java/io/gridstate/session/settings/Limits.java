package io.gridstate.session.settings;

import io.gridstate.ingest.payload.IngestLimits;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.ConstructorBinding;
import org.springframework.util.unit.DataSize;

/**
 * How much the service takes on; docs/operations.md describes each. The defaults follow the heap. What the
 * service and its collector leave of that is shared by sessions and requests, and the sessions' limit leaves room for the
 * largest batch and for live ones beside it.
 */
@ConfigurationProperties(prefix = "gridstate.limits", ignoreUnknownFields = false)
public record Limits(
        DataSize bytes,
        int frames,
        int recordingFrames,
        int columns,
        int nesting,
        int numberLength,
        int sessions,
        DataSize sessionMemory,
        DataSize historyMemory,
        int simulationFrames,
        int smoothingFrames,
        int streams,
        int heavyRequests,
        Duration idleTime,
        Duration transferTime) {

    private static final long HEAP = Runtime.getRuntime().maxMemory();
    /** Spring, Tomcat's buffers and the filters' workspaces. */
    private static final long SERVICE = 45 << 20;

    public static final long USABLE = Math.max(HEAP / 3, HEAP / 10 * 9 - SERVICE);
    public static final long FOR_SMALL_REQUESTS = USABLE / 10;
    /** The least that the sessions leave, by default. */
    public static final long FOR_REQUESTS = FOR_SMALL_REQUESTS + HEAP / 40 * 9;

    private static final int HEAVY_REQUESTS =
            (int) Math.max(2, Math.min(Runtime.getRuntime().availableProcessors(), HEAP >> 27));

    /** A frame as read, its estimate, and its text in the reply. */
    private static final int BYTES_PER_FRAME = 2000;

    /** A frame of a recording while that is read, with room for the body and for other requests. */
    private static final int BYTES_PER_RECORDED_FRAME = 1500;

    private static final int HEAP_PER_SESSION = 50_000;

    /** An estimate with its matrix is about this many times larger than one without. */
    private static final int COVARIANCE_COST = 8;

    public static final Limits DEFAULT =
            new Limits(null, null, null, null, null, null, null, null, null, null, null, null, null, null, null);

    public Limits {
        boolean positive = IntStream.of(
                        frames,
                        recordingFrames,
                        columns,
                        nesting,
                        numberLength,
                        sessions,
                        simulationFrames,
                        smoothingFrames,
                        streams,
                        heavyRequests)
                .allMatch(limit -> limit > 0);
        if (!positive
                || bytes.toBytes() < 1
                || sessionMemory.toBytes() < 1
                || historyMemory.isNegative()
                || idleTime.toMillis() < 1
                || transferTime.toMillis() < 1) {
            throw new IllegalArgumentException("every limit must be positive");
        }
        if (bytes.toGigabytes() > 1) {
            throw new IllegalArgumentException("`gridstate.limits.bytes` must be under 2GB");
        }
    }

    @ConstructorBinding
    public Limits(
            @Nullable DataSize bytes,
            @Nullable Integer frames,
            @Nullable Integer recordingFrames,
            @Nullable Integer columns,
            @Nullable Integer nesting,
            @Nullable Integer numberLength,
            @Nullable Integer sessions,
            @Nullable DataSize sessionMemory,
            @Nullable DataSize historyMemory,
            @Nullable Integer simulationFrames,
            @Nullable Integer smoothingFrames,
            @Nullable Integer streams,
            @Nullable Integer heavyRequests,
            @Nullable Duration idleTime,
            @Nullable Duration transferTime) {
        this(
                or(bytes, DataSize.ofMegabytes(rounded((HEAP >> 20) / 16, 128))),
                or(frames, defaultFrames(heavyRequests)),
                or(recordingFrames, or(frames, rounded(USABLE / BYTES_PER_RECORDED_FRAME, 10_000_000))),
                or(columns, IngestLimits.DEFAULT.columns()),
                or(nesting, IngestLimits.DEFAULT.nesting()),
                or(numberLength, IngestLimits.DEFAULT.numberLength()),
                or(sessions, rounded(HEAP / HEAP_PER_SESSION, 1_000_000)),
                or(sessionMemory, defaultSessionMemory(historyMemory)),
                or(historyMemory, DataSize.ofMegabytes(rounded((HEAP >> 20) / 5, Integer.MAX_VALUE))),
                or(simulationFrames, Math.min(20_000, defaultFrames(heavyRequests))),
                or(smoothingFrames, defaultFrames(heavyRequests) / 2),
                or(streams, 100),
                or(heavyRequests, HEAVY_REQUESTS),
                or(idleTime, Duration.ofHours(24)),
                or(transferTime, Duration.ofSeconds(60)));
    }

    /** For a whole recording, whose estimates need not be held all at once. */
    public Limits forRecording() {
        return new Limits(
                bytes,
                recordingFrames,
                recordingFrames,
                columns,
                nesting,
                numberLength,
                sessions,
                sessionMemory,
                historyMemory,
                simulationFrames,
                smoothingFrames,
                streams,
                heavyRequests,
                idleTime,
                transferTime);
    }

    /** The memory of one heavy request that does not count its own. */
    public long heavyShare() {
        return Math.min(FOR_REQUESTS - FOR_SMALL_REQUESTS, share(heavyRequests));
    }

    /** Enough for any that this service exports: all the history that it may hold, in Base64, and the rest. */
    public long snapshotBytes() {
        return historyMemory.toBytes() / 3 * 4 + bytes.toBytes();
    }

    public void requireSnapshotBytes(long count) {
        if (count > snapshotBytes()) {
            throw SessionException.tooLarge(
                    "bytes",
                    "the snapshot holds more than " + snapshotBytes() + " bytes; export it with `history=false`");
        }
    }

    public IngestLimits forIngest() {
        return new IngestLimits((int) bytes.toBytes(), frames, columns, nesting, numberLength);
    }

    /** Refuses more frames in one request than its reply has room for. */
    public void requireFrames(long count, ReplyOptions options) {
        boolean matrices = options.fullCovariance() && !options.lastOnly();
        int most = matrices ? frames / COVARIANCE_COST : frames;
        if (count > most) {
            throw SessionException.tooLarge(
                    "frames",
                    "the request holds more than %s frames%s; send it in several batches"
                            .formatted(most, matrices ? ", the most with `covariance=full`" : ""));
        }
    }

    private static DataSize defaultSessionMemory(@Nullable DataSize historyMemory) {
        long history = historyMemory == null ? 0 : historyMemory.toMegabytes();
        return DataSize.ofMegabytes(Math.max(1, Math.max(history, (USABLE - FOR_REQUESTS) >> 20)));
    }

    private static long share(@Nullable Integer heavyRequests) {
        return HEAP / 3 / Math.max(1, or(heavyRequests, HEAVY_REQUESTS));
    }

    private static int defaultFrames(@Nullable Integer heavyRequests) {
        return rounded(share(heavyRequests) / BYTES_PER_FRAME, 1_000_000);
    }

    /** Down to two digits. */
    private static int rounded(long value, int most) {
        long round = new BigDecimal(value, new MathContext(2, RoundingMode.DOWN)).longValue();
        return (int) Math.max(1, Math.min(most, round));
    }

    private static int or(@Nullable Integer given, int otherwise) {
        return given == null ? otherwise : given;
    }

    private static <T> T or(@Nullable T given, T otherwise) {
        return given == null ? otherwise : given;
    }
}
