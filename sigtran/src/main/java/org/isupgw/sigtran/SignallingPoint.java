package org.isupgw.sigtran;

/**
 * One of our own identities: a point code in an SS7 network.
 *
 * @param networkIndicator 0 (international) to 3; 2 is national
 */
public record SignallingPoint(Spc pointCode, int networkIndicator) {}
