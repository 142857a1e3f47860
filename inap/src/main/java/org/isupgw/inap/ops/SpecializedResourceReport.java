package org.isupgw.inap.ops;

/** An announcement has ended. It is linked to its PlayAnnouncement. */
public record SpecializedResourceReport() implements Operation {}
