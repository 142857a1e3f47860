package org.isupgw.mapping.service;

import static org.isupgw.isup.Parameters.HOP_COUNTER;

import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.Invitation;
import org.isupgw.mapping.Refusal;
import org.isupgw.mapping.SipTrunk;
import org.isupgw.mapping.sip.SipStatus;

/**
 * The hop counter and Max-Forwards, at two SIP hops to an exchange. The gateway takes one off
 * toward SIP and never adds any, so a call that loops through both networks ends.
 */
public final class HopCounter implements Service {
  private static final int FORWARDS_PER_HOP = 2;
  private static final int MAX_HOPS = 31;

  @Override
  public void check(IsupMessage iam, SipTrunk trunk) throws Refusal {
    if (iam.get(HOP_COUNTER).orElse(MAX_HOPS) <= 1) {
      throw new Refusal(
          SipStatus.TOO_MANY_HOPS,
          CauseValue.EXCHANGE_ROUTING_ERROR,
          "the hop counter has run out, so the call is probably in a loop");
    }
  }

  @Override
  public void offer(IsupMessage iam, InviteDraft invite, SipTrunk trunk) {
    iam.get(HOP_COUNTER)
        .ifPresent(hops -> invite.setMaxForwards(Math.max(hops - 1, 0) * FORWARDS_PER_HOP));
  }

  @Override
  public IsupMessage accept(Invitation invite, IsupMessage iam, SipTrunk trunk) {
    int hops = (invite.maxForwards() + FORWARDS_PER_HOP - 1) / FORWARDS_PER_HOP;
    return iam.with(HOP_COUNTER, Math.min(hops, iam.get(HOP_COUNTER).orElse(MAX_HOPS)));
  }
}
