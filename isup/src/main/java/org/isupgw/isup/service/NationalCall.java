package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.NATIONAL_CALL;
import static org.isupgw.isup.Parameters.ORIGINATING_CUSTOMER;
import static org.isupgw.isup.Parameters.SPV;
import static org.isupgw.isup.Parameters.SSP;

import java.util.Optional;
import org.isupgw.isup.Category;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.German;
import org.isupgw.isup.GermanFf;
import org.isupgw.isup.GermanFf.NationalCategory;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.profile.Side;

/** The national parameters of an IAM that say who calls, and how (163 TR 75.98 3.101 to 3.118). */
final class NationalCall extends Procedure {
  NationalCall(ServiceCall call) {
    super(call);
  }

  @Override
  void received(IsupMessage message) {
    if (message.type() != IAM) {
      super.received(message);
      return;
    }
    IsupMessage iam = withOneCategory(message);
    iam.get(ORIGINATING_CUSTOMER)
        .ifPresent(
            customer -> {
              noteUnlessZero("customer", customer.number());
              noteUnlessZero("serviceType", customer.serviceType());
            });
    iam.get(SSP).ifPresent(ssp -> noteUnlessZero("serviceType", ssp.get(German.Ssp.SERVICE_TYPE)));
    offerByRole(iam);
  }

  @Override
  Optional<IsupMessage> byRole(IsupMessage iam) {
    if (iam.has(SPV) && !call.role().passes(IAM, SPV)) {
      // 5.4: only between lines that are provisioned for it.
      call.clear(
          call.rel(CauseValue.SERVICE_NOT_AVAILABLE),
          "the IAM asks for a semi-permanent connection");
    } else if (isBarredTransit(iam)) {
      call.clear(
          call.rel(CauseValue.SERVICE_NOT_AVAILABLE),
          "NP.SSP forbids a call from abroad to go abroad again");
    } else {
      return Optional.of(iam);
    }
    return Optional.empty();
  }

  @Override
  void send(IsupMessage message) {
    super.send(message.type() == IAM ? withNationalCall(withOneCategory(message)) : message);
  }

  /**
   * 2.201 and 3.101: a call that enters T-ISUP here gets NP.FF, with the service indicator 0. Of
   * the standard categories, only the payphone has a national one.
   */
  private IsupMessage withNationalCall(IsupMessage iam) {
    Role role = call.role();
    if (!role.hasServiceLogic()
        && role.beyond().stream().anyMatch(NationalCall::hasOwnNationalCall)) {
      return iam;
    }
    Indicators<GermanFf.Call> national = iam.get(NATIONAL_CALL).orElse(GermanFf.Call.EMPTY);
    return iam.with(
        NATIONAL_CALL,
        iam.all(CALLING_CATEGORY).contains(Category.PAYPHONE)
            ? national.with(GermanFf.Call.CATEGORY, NationalCategory.PAYPHONE)
            : national);
  }

  /** An exchange of T-ISUP leaves it out if it is all 0 (Annex A, 14.6). So may a SIP-I peer. */
  private static boolean hasOwnNationalCall(Side side) {
    return !(side instanceof Side.Circuits trunk) || trunk.profile().dialect() == Dialect.GERMAN;
  }

  /** Annex E 3: an operator of another network may not intrude on calls in this one. */
  private IsupMessage withoutForeignOperator(IsupMessage iam) {
    boolean foreign =
        iam.all(CALLING_CATEGORY).contains(Category.NATIONAL_OPERATOR)
            && (isFromAbroad(iam) || (!call.isIncoming() && call.role().isGateway()));
    return foreign ? iam.with(CALLING_CATEGORY, Category.ORDINARY) : iam;
  }

  /** 3.101: a national category overrides the standard one, which is made to agree. */
  private IsupMessage withOneCategory(IsupMessage iam) {
    NationalCategory national =
        iam.get(NATIONAL_CALL)
            .map(indicators -> indicators.get(GermanFf.Call.CATEGORY))
            .orElse(NationalCategory.NONE);
    if (national.equals(NationalCategory.NONE)) {
      return withoutForeignOperator(iam);
    }
    call.facts.note("nationalCategory", national.value());
    boolean payphone = national.equals(NationalCategory.PAYPHONE);
    return iam.with(CALLING_CATEGORY, payphone ? Category.PAYPHONE : Category.ORDINARY);
  }

  /** 3.112, bit D. */
  private boolean isBarredTransit(IsupMessage iam) {
    return iam.get(SSP).filter(ssp -> ssp.get(German.Ssp.INTERNATIONAL_TRANSIT_BARRED)).isPresent()
        && isFromAbroad(iam)
        && call.role().isIntermediate()
        && call.role().beyond().stream().allMatch(Side::isInternational);
  }

  private static boolean isFromAbroad(IsupMessage iam) {
    return iam.all(FORWARD_CALL).stream().anyMatch(bits -> bits.get(ForwardCall.INTERNATIONAL));
  }

  private void noteUnlessZero(String key, int value) {
    if (value != 0) {
      call.facts.note(key, value);
    }
  }
}
