package org.isupgw.inap.sccp;

import java.io.ByteArrayOutputStream;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PointCode;
import org.jspecify.annotations.Nullable;

/**
 * A called or calling party address of ITU SCCP.
 *
 * @param routeOnSsn false if the title is to be translated
 * @param ssn the subsystem number, or {@link #NO_SSN}
 * @param national the indicator's bit for national use, kept so that a reply has it too
 */
public record SccpAddress(
    boolean routeOnSsn,
    @Nullable PointCode pointCode,
    int ssn,
    @Nullable GlobalTitle title,
    boolean national) {
  public static final int NO_SSN = 0;

  private static final int HAS_POINT_CODE = 0x01;
  private static final int HAS_SSN = 0x02;
  private static final int ROUTE_ON_SSN = 0x40;
  private static final int NATIONAL = 0x80;

  /** An address routed on its subsystem number. */
  public static SccpAddress of(PointCode pointCode, int ssn) {
    return new SccpAddress(true, pointCode, ssn, null, false);
  }

  /** An address routed on its global title. */
  public static SccpAddress of(GlobalTitle title, int ssn) {
    return new SccpAddress(false, null, ssn, title, false);
  }

  /** Whether it has what it is routed on, so that a message can be sent to it. */
  public boolean isRoutable() {
    return routeOnSsn ? ssn != NO_SSN : title != null;
  }

  /** The reverse of {@link #encode}. */
  public static SccpAddress decode(Octets octets) throws SccpException {
    return read(new Cursor(octets));
  }

  static SccpAddress read(Cursor in) throws SccpException {
    int indicator = in.octet();
    PointCode pointCode = (indicator & HAS_POINT_CODE) != 0 ? in.pointCode() : null;
    int ssn = (indicator & HAS_SSN) != 0 ? in.octet() : NO_SSN;
    int titleIndicator = (indicator >> 2) & 0xF;
    GlobalTitle title = titleIndicator == 0 ? null : GlobalTitle.read(titleIndicator, in);
    return new SccpAddress(
        (indicator & ROUTE_ON_SSN) != 0, pointCode, ssn, title, (indicator & NATIONAL) != 0);
  }

  public Octets encode() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(
        (pointCode == null ? 0 : HAS_POINT_CODE)
            | (ssn == NO_SSN ? 0 : HAS_SSN)
            | (title == null ? 0 : title.indicator() << 2)
            | (routeOnSsn ? ROUTE_ON_SSN : 0)
            | (national ? NATIONAL : 0));
    if (pointCode != null) {
      out.write(pointCode.value());
      out.write(pointCode.value() >> 8);
    }
    if (ssn != NO_SSN) {
      out.write(ssn);
    }
    if (title != null) {
      title.writeTo(out);
    }
    return Octets.copyOf(out.toByteArray());
  }
}
