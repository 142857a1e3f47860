package org.isupgw.mapping.sip;

/** What a SIP message says, apart from how it travels: its headers and its body. */
public record SipContent(SipHeaders headers, byte[] body) {
  public static final SipContent EMPTY = of(SipHeaders.NONE);

  /** Headers without a body. */
  public static SipContent of(SipHeaders headers) {
    return new SipContent(headers, new byte[0]);
  }

  public SipContent with(String name, String value) {
    return new SipContent(headers.with(name, value), body);
  }

  public SipContent with(SipHeaders more) {
    return new SipContent(headers.with(more), body);
  }
}
