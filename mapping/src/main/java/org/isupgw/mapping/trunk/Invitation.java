package org.isupgw.mapping.trunk;

import org.isupgw.mapping.sip.SipContent;

/**
 * What an INVITE says about its call, in either direction.
 *
 * @param from the From header; on the way out, without its tag
 * @param contactUser on the way out, the telephone number in our Contact; mostly empty
 */
public record Invitation(
    String requestUri,
    String from,
    String to,
    int maxForwards,
    SipContent content,
    String contactUser) {
  /** Where Max-Forwards starts (RFC 3261 8.1.1.6). */
  public static final int MAX_FORWARDS = 70;

  public Invitation(
      String requestUri, String from, String to, int maxForwards, SipContent content) {
    this(requestUri, from, to, maxForwards, content, "");
  }

  public Invitation withContactUser(String user) {
    return new Invitation(requestUri, from, to, maxForwards, content, user);
  }

  /** The same call, sent to another Request-URI. */
  public Invitation at(String uri) {
    return new Invitation(uri, from, to, maxForwards, content, contactUser);
  }

  public Invitation with(SipContent replacement) {
    return new Invitation(requestUri, from, to, maxForwards, replacement, contactUser);
  }
}
