package org.isupgw.isup.profile;

import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import java.util.List;
import org.isupgw.isup.Category;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.RawParameter;

/** The indicators of an IAM that a profile can set for calls from SIP, which does not tell them. */
public enum IamIndicator {
  SATELLITES("satellites"),
  ECHO_CONTROL_INCLUDED("echoControlIncluded"),
  INTERNATIONAL("international"),
  INTERWORKING("interworking"),
  ISUP_ALL_THE_WAY("isupAllTheWay"),
  ISUP_PREFERENCE("isupPreference"),
  ISDN_ACCESS("isdnAccess"),
  /** Replaces only "ordinary subscriber": any other category was asked for. */
  CATEGORY("category"),
  /** Replaces only speech and 3.1 kHz audio: a data call stays one. */
  MEDIUM("medium");

  private final String field;

  IamIndicator(String field) {
    this.field = field;
  }

  /** The codec's name of the field. */
  public String field() {
    return field;
  }

  public Parameter<?> parameter() {
    return switch (this) {
      case SATELLITES, ECHO_CONTROL_INCLUDED -> NATURE_OF_CONNECTION;
      case INTERNATIONAL, INTERWORKING, ISUP_ALL_THE_WAY, ISUP_PREFERENCE, ISDN_ACCESS ->
          FORWARD_CALL;
      case CATEGORY -> CALLING_CATEGORY;
      case MEDIUM -> TRANSMISSION_MEDIUM;
    };
  }

  IsupMessage set(IsupMessage iam, int value) {
    if (!isOpen(iam)) {
      return iam;
    }
    int code = parameter().code();
    return iam.parameters().stream()
        .filter(raw -> raw.code() == code)
        .findFirst()
        .map(raw -> new RawParameter(code, parameter().withField(raw.octets(), field, value)))
        .map(iam::with)
        .orElse(iam);
  }

  private boolean isOpen(IsupMessage iam) {
    return switch (this) {
      case CATEGORY -> iam.all(CALLING_CATEGORY).contains(Category.ORDINARY);
      case MEDIUM ->
          iam.all(TRANSMISSION_MEDIUM).stream()
              .anyMatch(List.of(Medium.SPEECH, Medium.AUDIO_3_1_KHZ)::contains);
      default -> true;
    };
  }
}
