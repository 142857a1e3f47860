package org.isupgw.sigtran;

/** A far point code, as seen from one of our own signalling points. */
public record Destination(SignallingPoint own, Spc pointCode) {}
