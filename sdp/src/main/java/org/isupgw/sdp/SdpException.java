package org.isupgw.sdp;

/** Text that is no usable session description; the message says why. */
public final class SdpException extends Exception {
  private static final long serialVersionUID = 1;

  SdpException(String reason) {
    super(reason, null, false, false);
  }
}
