package org.isupgw.mapping.service;

import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.SipTrunk;
import org.jspecify.annotations.Nullable;

/** An INVITE while the services add to it. */
public final class InviteDraft {
  private final SipTrunk trunk;
  private String called;
  private String calledParameters = "";
  private String callerParameters = "";
  private String assertedParameters = "";
  private @Nullable String to;
  private int maxForwards = Invitation.MAX_FORWARDS;
  private SipHeaders headers = SipHeaders.NONE;

  public InviteDraft(String called, SipTrunk trunk) {
    this.called = called;
    this.trunk = trunk;
  }

  void setCalled(String number) {
    called = number;
  }

  /** Adds parameters, each with its semicolon, to the number of the Request-URI. */
  void addToCalled(String parameters) {
    calledParameters += parameters;
  }

  /** Adds parameters to the caller's number, wherever it is shown. */
  void addToCaller(String parameters) {
    callerParameters += parameters;
  }

  /** Adds parameters to the caller's number in P-Asserted-Identity only. */
  void addToAsserted(String parameters) {
    assertedParameters += parameters;
  }

  public String callerParameters() {
    return callerParameters;
  }

  public String assertedParameters() {
    return callerParameters + assertedParameters;
  }

  void setTo(String number) {
    to = number;
  }

  void setMaxForwards(int hops) {
    maxForwards = hops;
  }

  public void add(String name, String value) {
    headers = headers.with(name, value);
  }

  void add(SipHeaders more) {
    headers = headers.with(more);
  }

  /** The INVITE, as yet without a body. */
  public Invitation from(String from) {
    return new Invitation(
        SipTrunk.uri(called + calledParameters, trunk.hosts().requestUri()),
        from,
        SipTrunk.address(to != null ? to : called, trunk.hosts().to()),
        maxForwards,
        SipContent.of(headers));
  }
}
