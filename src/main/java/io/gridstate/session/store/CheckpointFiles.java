package io.gridstate.session.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridstate.session.Snapshot;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import tools.jackson.core.JacksonException;

/**
 * A folder with one snapshot for each session. A file is replaced whole or not at all, and is wrapped in gzip for the
 * sake of its checksum.
 */
final class CheckpointFiles implements AutoCloseable {
    private static final String SUFFIX = ".json.gz";
    private static final String UNFINISHED = ".tmp";
    private static final int BUFFER = 1 << 16;

    private final Path folder;
    private final FileChannel lock;

    CheckpointFiles(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder);
        lock = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (lock.tryLock() == null) {
            lock.close();
            throw new IOException("another Gridstate is using " + folder);
        }
        for (Path unfinished : endingWith(UNFINISHED)) {
            Files.delete(unfinished);
        }
    }

    List<Path> list() throws IOException {
        return endingWith(SUFFIX);
    }

    Snapshot read(Path file) throws IOException {
        try (InputStream bytes = Files.newInputStream(file);
                InputStream in = new GZIPInputStream(bytes, BUFFER)) {
            Snapshot snapshot = Snapshot.read(in, null);
            if (!file.equals(of(snapshot.session().id()))) {
                throw new IOException("it has been renamed; import it through the API instead");
            }
            return snapshot;
        }
    }

    void write(Snapshot snapshot) throws IOException {
        Path file = of(snapshot.session().id());
        Path unfinished = folder.resolve(file.getFileName() + UNFINISHED);
        try (FileOutputStream bytes = new FileOutputStream(unfinished.toFile());
                GZIPOutputStream out = new Uncompressed(bytes)) {
            snapshot.write(out);
            out.finish();
            bytes.getFD().sync();
        } catch (IOException | JacksonException e) {
            Files.deleteIfExists(unfinished); // It would keep a full disk full.
            throw e;
        }
        Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
        syncFolder();
    }

    void delete(String id) throws IOException {
        if (Files.deleteIfExists(of(id))) {
            syncFolder();
        }
    }

    boolean isWritable() {
        Path probe = folder.resolve("probe" + UNFINISHED);
        try {
            try {
                Files.write(probe, new byte[BUFFER]);
            } finally {
                Files.deleteIfExists(probe);
            }
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    Path setAside(Path file) throws IOException {
        Path damaged = Files.createDirectories(folder.resolve("damaged"));
        return Files.move(file, damaged.resolve(System.currentTimeMillis() + "-" + file.getFileName()));
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    /** So that a file's coming or going outlasts a power cut. Windows cannot open a folder for this. */
    private void syncFolder() throws IOException {
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel channel = FileChannel.open(folder)) {
                channel.force(true);
            }
        }
    }

    /** The checksum keeps ids that differ only in case apart, on file systems that would not. */
    private Path of(String id) {
        CRC32 checksum = new CRC32();
        checksum.update(id.getBytes(UTF_8));
        return folder.resolve("%s-%08x%s".formatted(id, checksum.getValue(), SUFFIX));
    }

    private List<Path> endingWith(String suffix) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(suffix))
                    .sorted()
                    .toList();
        }
    }

    /** Compressing doubles gains little, and would take the cores from the filter. */
    private static final class Uncompressed extends GZIPOutputStream {
        Uncompressed(OutputStream out) throws IOException {
            super(out, BUFFER);
            def.setLevel(Deflater.NO_COMPRESSION);
        }
    }
}
