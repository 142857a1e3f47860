package org.isupgw.inap.ops;

/** Does the dialogue still exist? It is answered with an empty result. */
public record ActivityTest() implements Operation {}
