package org.isupgw.console.monitor;

/** Something that is wrong now, in the words of its {@link Alarm}. */
record Fault(String key, Severity severity, String source, String text) {}
