package io.gridstate.session;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads a snapshot's JSON into a tree. The history is nearly all of it, so its blocks are decoded as they pass. */
final class SnapshotTree extends FilterInputStream {
    /** The most heap that a byte of JSON takes as a tree. */
    private static final int TREE_BYTES = 30;

    /** Hears how many bytes have been read and how much memory they take, and may stop the reading by throwing. */
    @FunctionalInterface
    interface Progress {
        void reached(long bytes, long memory);
    }

    private final Progress progress;
    private boolean inBlocks;
    private long bytes;
    private long memory;

    private SnapshotTree(InputStream json, Progress progress) {
        super(json);
        this.progress = progress;
    }

    static JsonNode read(JsonMapper mapper, InputStream json, Progress progress) {
        SnapshotTree counted = new SnapshotTree(json, progress);
        try (JsonParser parser = mapper.createParser(counted)) {
            ObjectNode tree = mapper.createObjectNode();
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                counted.readFields(parser, tree, false);
                if (parser.nextToken() != null) {
                    throw new IllegalArgumentException("it goes on after its closing brace");
                }
            }
            return tree;
        }
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = in.read(into, offset, length);
        if (count > 0) {
            bytes += count;
            memory += (long) count * (inBlocks ? 1 : TREE_BYTES);
            progress.reached(bytes, memory);
        }
        return count;
    }

    private void readFields(JsonParser parser, ObjectNode into, boolean isHistory) {
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            JsonToken value = parser.nextToken();
            if (!isHistory && name.equals("history") && value == JsonToken.START_OBJECT) {
                readFields(parser, into.putObject(name), true);
            } else if (isHistory && name.equals("blocks") && value == JsonToken.START_ARRAY) {
                readBlocks(parser, into.putArray(name));
            } else {
                into.set(name, parser.readValueAsTree());
            }
        }
    }

    private void readBlocks(JsonParser parser, ArrayNode blocks) {
        inBlocks = true;
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            blocks.add(parser.getBinaryValue());
            memory += 2 * TREE_BYTES;
        }
        inBlocks = false;
    }
}
