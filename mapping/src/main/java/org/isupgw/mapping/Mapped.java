package org.isupgw.mapping;

/**
 * The outcome of a mapping.
 *
 * @param rule what decided it, in words for the call record
 */
public record Mapped<T>(T value, String rule) {}
