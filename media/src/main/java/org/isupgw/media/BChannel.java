package org.isupgw.media;

/**
 * The bearer of one circuit.
 *
 * @param endpoint its name on an outside gateway
 * @param span the E1 it is on
 */
public record BChannel(String endpoint, int span, int timeslot) {}
