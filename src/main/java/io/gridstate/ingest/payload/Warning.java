package io.gridstate.ingest.payload;

/** Something that did not stop a request but that its sender should know. Programs may rely on the code. */
public record Warning(String code, String message) {}
