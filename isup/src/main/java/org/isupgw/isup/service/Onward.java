package org.isupgw.isup.service;

/** What the end of an outgoing attempt means for the other ways of its call. */
public sealed interface Onward {
  Onward BY_CAUSE = new ByCause();

  /** What a REL with NP.DH leads to (163 TR 75.98 2.8.5). */
  static Onward ofDualHoming(boolean secondWayTaken) {
    return secondWayTaken
        ? new Nowhere("the second way of a dual-homed line has failed too")
        : new SecondWay();
  }

  /** The route's causes decide. */
  record ByCause() implements Onward {}

  /** No other way is tried. */
  record Nowhere(String why) implements Onward {}

  /** The route's causes decide, unless this was its first way. */
  record NotFromFirstWay(String why) implements Onward {}

  /** This way could not be tried at all, and is left like one without a free circuit. */
  record Unfit() implements Onward {}

  /** The next way is tried, whatever the cause. */
  record SecondWay() implements Onward {}

  /**
   * A query has found the number in another network, and it is to be routed anew.
   *
   * @param routingNumber as the table has it
   * @param marked as the trunk group that asked for the query would send it
   */
  record Ported(String routingNumber, String marked) implements Onward {}
}
