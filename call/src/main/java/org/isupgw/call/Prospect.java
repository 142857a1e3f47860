package org.isupgw.call;

/** How a trunk group or a peer would meet a new call now. Finding that out changes nothing. */
public sealed interface Prospect {
  Prospect READY = new Ready();

  record Ready() implements Prospect {}

  /** It can be tried, but any other way comes first. */
  record Doubtful(String why) implements Prospect {}

  /** The call would end at once, like this. */
  record Closed(Ending ending) implements Prospect {}
}
