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
