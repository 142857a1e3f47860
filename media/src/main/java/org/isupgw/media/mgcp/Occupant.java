package org.isupgw.media.mgcp;

/** What stands in an endpoint's line: a connection, or the deletion of what may be left there. */
interface Occupant {
  String endpoint();

  /** The endpoint is free for its next command. */
  void takeTurn();
}
