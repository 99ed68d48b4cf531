package io.gridstate.ingest;

/**
 * A body as it arrived.
 *
 * @param mediaType in lower case and without parameters, such as {@code application/json}
 */
@SuppressWarnings("ArrayRecordComponent") // Bodies are large: handed on, never copied or compared.
public record Payload(byte[] bytes, String mediaType) {}
