package org.isupgw.mapping.service;

import static org.isupgw.isup.Parameters.HOP_COUNTER;

import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.mapping.trunk.SipTrunk;

/**
 * The hop counter and Max-Forwards, at two SIP hops to an exchange. There and back loses one hop,
 * so a call that loops through both networks ends.
 */
public final class HopCounter implements Service {
  private static final int FORWARDS_PER_HOP = 2;
  private static final int MAX_HOPS = 31;

  /** Refuses an INVITE that has too few forwards left for a hop counter of 1. */
  public static void check(Invitation invite) throws Refusal {
    if (invite.maxForwards() < FORWARDS_PER_HOP) {
      throw new Refusal(
          SipStatus.TOO_MANY_HOPS,
          CauseValue.EXCHANGE_ROUTING_ERROR,
          "Max-Forwards was " + invite.maxForwards());
    }
  }

  /**
   * Counts our hop in the IAM made from an enclosed one, as any intermediate exchange does (163 TR
   * 75.98 6.10.2). Max-Forwards may have left it fewer hops already.
   */
  public static IsupMessage counted(IsupMessage iam, IsupMessage enclosed) throws Refusal {
    Integer hops = enclosed.get(HOP_COUNTER).orElse(null);
    if (hops == null) {
      return iam;
    } else if (hops <= 1) {
      throw new Refusal(
          SipStatus.TOO_MANY_HOPS,
          CauseValue.EXCHANGE_ROUTING_ERROR,
          "the hop counter of the enclosed IAM ran out");
    }
    return iam.with(HOP_COUNTER, Math.min(hops - 1, iam.get(HOP_COUNTER).orElse(hops)));
  }

  @Override
  public void offer(IsupMessage iam, InviteDraft invite, SipTrunk trunk) {
    iam.get(HOP_COUNTER)
        .ifPresent(hops -> invite.setMaxForwards(Math.max(hops * FORWARDS_PER_HOP - 1, 0)));
  }

  @Override
  public IsupMessage accept(Invitation invite, IsupMessage iam, SipTrunk trunk) {
    int hops = invite.maxForwards() / FORWARDS_PER_HOP;
    return iam.with(HOP_COUNTER, Math.min(hops, iam.get(HOP_COUNTER).orElse(MAX_HOPS)));
  }
}
