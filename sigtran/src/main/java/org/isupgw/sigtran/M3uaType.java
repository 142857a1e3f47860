package org.isupgw.sigtran;

import static org.isupgw.sigtran.M3uaTag.AFFECTED_POINT_CODE;
import static org.isupgw.sigtran.M3uaTag.ERROR_CODE;
import static org.isupgw.sigtran.M3uaTag.PROTOCOL_DATA;
import static org.isupgw.sigtran.M3uaTag.STATUS;
import static org.isupgw.sigtran.M3uaTag.USER_CAUSE;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The M3UA messages: class and type (RFC 4666 3.1.2), and mandatory parameters. */
enum M3uaType {
  ERR(0, 0, ERROR_CODE),
  NTFY(0, 1, STATUS),
  DATA(1, 1, PROTOCOL_DATA),
  DUNA(2, 1, AFFECTED_POINT_CODE),
  DAVA(2, 2, AFFECTED_POINT_CODE),
  DAUD(2, 3, AFFECTED_POINT_CODE),
  SCON(2, 4, AFFECTED_POINT_CODE),
  DUPU(2, 5, AFFECTED_POINT_CODE, USER_CAUSE),
  DRST(2, 6, AFFECTED_POINT_CODE),
  ASPUP(3, 1),
  ASPDN(3, 2),
  BEAT(3, 3),
  ASPUP_ACK(3, 4),
  ASPDN_ACK(3, 5),
  BEAT_ACK(3, 6),
  ASPAC(4, 1),
  ASPIA(4, 2),
  ASPAC_ACK(4, 3),
  ASPIA_ACK(4, 4);

  /** Routing key management, class 9, is optional and not supported. */
  static final int LAST_CLASS = 4;

  private static final List<M3uaType> ALL = List.of(values());

  final int messageClass;
  final int code;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
  final List<M3uaTag> mandatory;

  M3uaType(int messageClass, int code, M3uaTag... mandatory) {
    this.messageClass = messageClass;
    this.code = code;
    this.mandatory = List.of(mandatory);
  }

  static @Nullable M3uaType of(int messageClass, int code) {
    for (M3uaType type : ALL) {
      if (type.messageClass == messageClass && type.code == code) {
        return type;
      }
    }
    return null;
  }
}
