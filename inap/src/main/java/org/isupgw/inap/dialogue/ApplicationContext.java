package org.isupgw.inap.dialogue;

import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.ops.ActivateServiceFiltering;
import org.isupgw.inap.ops.AssistRequestInstructions;
import org.isupgw.inap.ops.CallGap;
import org.isupgw.inap.ops.InapCodec;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.Role;
import org.isupgw.inap.ops.ServiceFilteringResponse;

/** The application contexts of Core INAP CS-1 that an SSP has a part in. */
public enum ApplicationContext {
  /** Begun with InitialDP. */
  SSP_TO_SCP(0, Role.SSF),
  /** Begun with AssistRequestInstructions. */
  ASSIST_HANDOFF(1, Role.SSF),
  /** Begun with InitiateCallAttempt. */
  SCP_TO_SSP(3, Role.SCF),
  /** Begun with CallGap. */
  TRAFFIC_MANAGEMENT(4, Role.SCF),
  /** Begun with ActivateServiceFiltering. */
  SERVICE_MANAGEMENT(5, Role.SCF),
  /** Begun with ServiceFilteringResponse. */
  SERVICE_MANAGEMENT_RESPONSE(6, Role.SSF);

  @SuppressWarnings("ImmutableEnumChecker") // A record of a list that cannot be changed.
  private final Oid oid;

  private final Role initiator;

  ApplicationContext(int arc, Role initiator) {
    this.oid = Oid.parse("0.4.0.1.1.1." + arc + ".0");
    this.initiator = initiator;
  }

  public static Optional<ApplicationContext> of(Oid name) {
    return Stream.of(values()).filter(context -> context.oid.equals(name)).findFirst();
  }

  /** The context of a dialogue that begins with this operation. */
  public static ApplicationContext begunWith(Operation first) {
    if (first instanceof AssistRequestInstructions) {
      return ASSIST_HANDOFF;
    }
    if (first instanceof CallGap) {
      return TRAFFIC_MANAGEMENT;
    }
    if (first instanceof ActivateServiceFiltering) {
      return SERVICE_MANAGEMENT;
    }
    if (first instanceof ServiceFilteringResponse) {
      return SERVICE_MANAGEMENT_RESPONSE;
    }
    return InapCodec.sender(InapCodec.opcode(first)) == Role.SSF ? SSP_TO_SCP : SCP_TO_SSP;
  }

  public Oid oid() {
    return oid;
  }

  /** The end that begins such a dialogue. */
  public Role initiator() {
    return initiator;
  }
}
