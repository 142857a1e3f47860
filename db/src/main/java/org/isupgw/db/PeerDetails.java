package org.isupgw.db;

/** The keys of the details that are copied from a SIP peer's messages. */
public final class PeerDetails {
  /** Stands before the name of a header. */
  public static final String HEADER = "header.";

  public static final String ORIGINATING_TGRP = "originatingTgrp";
  public static final String ORIGINATING_CONTEXT = "originatingTrunkContext";
  public static final String TERMINATING_TGRP = "terminatingTgrp";
  public static final String TERMINATING_CONTEXT = "terminatingTrunkContext";

  private PeerDetails() {}
}
