package io.gridstate.device;

/** A state, an input or an output. */
public record Variable(String name, String unit, String meaning) {}
