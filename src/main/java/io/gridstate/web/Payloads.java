package io.gridstate.web;

import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.web.problem.Problem;
import io.gridstate.web.problem.ProblemException;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** Turns a request into a {@link Payload}, whether its data is the body or an upload, compressed or not. */
public final class Payloads {
    /** The part of an upload that holds settings and not data. */
    public static final String SESSION_PART = "session";

    private final IngestLimits limits;

    Payloads(IngestLimits limits) {
        this.limits = limits;
    }

    public IngestLimits limits() {
        return limits;
    }

    public Payload read(HttpServletRequest request) {
        String coding = request.getHeader(HttpHeaders.CONTENT_ENCODING);
        if (coding != null && !List.of("gzip", "x-gzip", "identity").contains(coding.toLowerCase(Locale.ROOT))) {
            throw new ProblemException(
                    Problem.ofStatus(415, "`Content-Encoding` is " + coding + "; send gzip, or no encoding"));
        }
        limits.requireBytes(request.getContentLengthLong());
        List<Payload.File> files = new ArrayList<>();
        try {
            if (isUpload(request)) {
                for (Part part : request.getParts()) {
                    if (!part.getName().equals(SESSION_PART) && part.getSize() > 0) {
                        String name = Objects.requireNonNullElse(part.getSubmittedFileName(), "");
                        files.add(new Payload.File(name, bytes(part.getInputStream())));
                    }
                }
            } else {
                files.add(new Payload.File("", bytes(request.getInputStream())));
            }
        } catch (IOException | ServletException e) {
            throw missingBody();
        }
        if (files.isEmpty() || files.get(0).bytes().length == 0) {
            throw missingBody();
        }
        return new Payload(files, mediaType(request)).unpacked(limits);
    }

    /** The {@code session} part of an upload, whether it came as a field or as a file; null if there is none. */
    public byte @Nullable [] sessionPart(HttpServletRequest request) {
        try {
            Part part = isUpload(request) ? request.getPart(SESSION_PART) : null;
            return part == null || part.getSize() == 0 ? null : bytes(part.getInputStream());
        } catch (IOException | ServletException e) {
            throw missingBody();
        }
    }

    public static boolean isUpload(HttpServletRequest request) {
        return mediaType(request).equals(MediaType.MULTIPART_FORM_DATA_VALUE);
    }

    private byte[] bytes(InputStream stream) throws IOException {
        try (stream) {
            byte[] bytes = stream.readNBytes(limits.bytes());
            limits.requireBytes(stream.read() < 0 ? bytes.length : bytes.length + 1L);
            return bytes;
        }
    }

    private static String mediaType(HttpServletRequest request) {
        String type = Objects.requireNonNullElse(request.getContentType(), MediaType.APPLICATION_OCTET_STREAM_VALUE);
        int parameters = type.indexOf(';');
        return (parameters < 0 ? type : type.substring(0, parameters)).strip().toLowerCase(Locale.ROOT);
    }

    private static ProblemException missingBody() {
        return new ProblemException(
                Problem.of(400, "missing-body", "the request needs a body or an uploaded file, sent whole"));
    }
}
