package io.gridstate.ingest.payload;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Undoes gzip and zip, which it knows by their first bytes. A workbook is a zip too, and is left whole. */
final class Archives {
    private static final int MOST_FILES = 64;
    /** Enough for a gzipped file in a zip that was sent with {@code Content-Encoding: gzip}. */
    private static final int DEEPEST = 3;

    private final ByteBudget budget;
    private final List<Payload.File> files = new ArrayList<>();
    private int entries;

    private Archives(IngestLimits limits) {
        budget = new ByteBudget(limits);
    }

    static List<Payload.File> unpack(List<Payload.File> packed, IngestLimits limits) {
        Archives archives = new Archives(limits);
        for (Payload.File file : packed) {
            try {
                archives.add(file.name(), file.bytes(), 0);
            } catch (IOException | IllegalArgumentException e) {
                throw IngestException.inFile(
                        "malformed-archive", "the compressed file is damaged or cut short: " + e.getMessage());
            }
        }
        return archives.files;
    }

    private void add(String name, byte[] content, int depth) throws IOException {
        boolean gzip = content.length > 2 && content[0] == 0x1f && content[1] == (byte) 0x8b && content[2] == 8;
        boolean zip = content.length > 3 && content[0] == 'P' && content[1] == 'K' && content[2] == 3;
        if (!gzip && !zip) {
            budget.spend(depth == 0 ? content.length : 0);
            files.add(new Payload.File(name, content));
        } else if (depth == DEEPEST) {
            throw IngestException.inFile("malformed-archive", "the file is archives within archives; unpack it first");
        } else if (gzip) {
            try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(content))) {
                add(name.replaceFirst("(?i)\\.gz$", ""), budget.readAll(in), depth + 1);
            }
        } else {
            addEntries(name, content, depth + 1);
        }
    }

    private void addEntries(String zipName, byte[] zip, int depth) throws IOException {
        int before = files.size();
        try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(zip), StandardCharsets.ISO_8859_1)) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                String path = entry.getName();
                String name = path.substring(path.lastIndexOf('/') + 1);
                if (path.equals("[Content_Types].xml") || path.startsWith("xl/")) {
                    files.subList(before, files.size()).clear();
                    files.add(new Payload.File(zipName, zip));
                    return;
                }
                if (path.equals("mimetype")) {
                    throw IngestException.inFile(
                            "unsupported-format", "the file is an OpenDocument spreadsheet; save it as .xlsx or CSV");
                }
                if (++entries > MOST_FILES) {
                    throw IngestException.inFile(
                            "wrong-files", "the zip holds more than " + MOST_FILES + " files; send one recording");
                }
                byte[] content = budget.readAll(in);
                if (!entry.isDirectory() && !name.startsWith(".")) { // macOS adds hidden files of its own.
                    add(name, content, depth);
                }
            }
        }
    }
}
