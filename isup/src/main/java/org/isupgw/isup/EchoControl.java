package org.isupgw.isup;

/** The echo control information. */
public final class EchoControl {
  private static final Figure<EchoControl> FIGURE = new Figure<>("00");

  public static final Field<EchoControl, Device> OUTGOING_DEVICE =
      FIGURE.choice("outgoingDevice", "BA", Device.class);
  public static final Field<EchoControl, Device> INCOMING_DEVICE =
      FIGURE.choice("incomingDevice", "DC", Device.class);
  public static final Field<EchoControl, Request> OUTGOING_REQUEST =
      FIGURE.choice("outgoingRequest", "FE", Request.class);
  public static final Field<EchoControl, Request> INCOMING_REQUEST =
      FIGURE.choice("incomingRequest", "HG", Request.class);
  public static final Indicators<EchoControl> EMPTY = FIGURE.empty();

  /** Whether a half echo control device is in the path. */
  public enum Device {
    NO_INFORMATION,
    NOT_INCLUDED,
    INCLUDED,
    AVAILABLE
  }

  /** What is asked of a half echo control device. */
  public enum Request {
    NO_INFORMATION,
    ACTIVATE,
    DEACTIVATE,
    SPARE
  }

  private EchoControl() {}
}
