package org.isupgw.inap.ops;

import static org.isupgw.inap.ops.Types.CALLED;
import static org.isupgw.inap.ops.Types.CALLING;
import static org.isupgw.inap.ops.Types.CATEGORY;
import static org.isupgw.inap.ops.Types.CAUSE;
import static org.isupgw.inap.ops.Types.DESTINATIONS;
import static org.isupgw.inap.ops.Types.EVENT_TYPE;
import static org.isupgw.inap.ops.Types.GENERIC_NUMBER;
import static org.isupgw.inap.ops.Types.INTEGER4;
import static org.isupgw.inap.ops.Types.LOCATION;
import static org.isupgw.inap.ops.Types.OCTETS;
import static org.isupgw.inap.ops.Types.ORIGINAL_CALLED;
import static org.isupgw.inap.ops.Types.REDIRECTING;
import static org.isupgw.inap.ops.Types.REDIRECTION;
import static org.isupgw.inap.ops.Types.SHORT_OCTETS;
import static org.isupgw.inap.ops.Types.enumerated;
import static org.isupgw.inap.ops.Types.integer;
import static org.isupgw.inap.ops.Types.isup;
import static org.isupgw.inap.ops.Types.seconds;
import static org.isupgw.inap.ops.Types.twoOctets;

import java.util.Objects;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.isup.BearerCapability;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Location;
import org.isupgw.isup.Medium;
import org.isupgw.isup.Parameters;
import org.jspecify.annotations.Nullable;

/** The arguments of the operations that begin and route a call (Q.1218, IN-CS-1-Datatypes). */
final class CallArguments {
  private static final Tag ASSOCIATED_CALL_SEGMENT = Tag.context(1);

  private CallArguments() {}

  private record Bearer(@Nullable BearerCapability capability, @Nullable Medium medium) {
    static final Bearer NONE = new Bearer(null, null);
  }

  static Type<InitialDP> initialDp() {
    Sequence<InitialDP> s = new Sequence<>();
    var key = s.required(0, "serviceKey", INTEGER4, InitialDP::serviceKey);
    var called = s.optional(2, "calledPartyNumber", CALLED, InitialDP::calledNumber);
    var calling = s.optional(3, "callingPartyNumber", CALLING, InitialDP::callingNumber);
    var category = s.optional(5, "callingPartysCategory", CATEGORY, InitialDP::category);
    var gap =
        s.optional(
            7,
            "cGEncountered",
            enumerated(InitialDP.GapEncountered.values()),
            InitialDP::gapEncountered);
    var location = s.optional(10, "locationNumber", LOCATION, InitialDP::locationNumber);
    var original =
        s.optional(12, "originalCalledPartyID", ORIGINAL_CALLED, InitialDP::originalCalledNumber);
    s.extensions(15);
    var highLayer =
        s.optional(
            23,
            "highLayerCompatibility",
            twoOctets(Parameters.USER_TELESERVICE, 0x80),
            InitialDP::highLayer);
    var interactions =
        s.optional(24, "serviceInteractionIndicators", OCTETS, InitialDP::serviceInteractions);
    var additional =
        s.optional(
            25, "additionalCallingPartyNumber", GENERIC_NUMBER, InitialDP::additionalCallingNumber);
    var forward =
        s.optional(
            26,
            "forwardCallIndicators",
            twoOctets(Parameters.FORWARD_CALL, 0),
            InitialDP::forwardCall);
    var bearer =
        s.defaulted(
            27,
            "bearerCapability",
            bearer(),
            Bearer.NONE,
            dp -> new Bearer(dp.bearerCapability(), dp.medium()));
    var point = s.optional(28, "eventTypeBCSM", EVENT_TYPE, InitialDP::detectionPoint);
    var redirecting =
        s.optional(29, "redirectingPartyID", REDIRECTING, InitialDP::redirectingNumber);
    var redirection = s.optional(30, "redirectionInformation", REDIRECTION, InitialDP::redirection);
    return s.of(
        f ->
            new InitialDP(
                key.in(f),
                called.in(f),
                calling.in(f),
                category.in(f),
                gap.in(f),
                location.in(f),
                original.in(f),
                highLayer.in(f),
                interactions.in(f),
                additional.in(f),
                forward.in(f),
                bearer.in(f).capability(),
                bearer.in(f).medium(),
                point.in(f),
                redirecting.in(f),
                redirection.in(f)));
  }

  private static Type<Bearer> bearer() {
    return new Choice<Bearer>()
        .or(
            0,
            "bearerCap",
            isup(Parameters.USER_SERVICE_INFORMATION),
            capability -> new Bearer(capability, null),
            Bearer::capability)
        .or(
            1,
            "tmr",
            isup(Parameters.TRANSMISSION_MEDIUM),
            medium -> new Bearer(null, medium),
            Bearer::medium);
  }

  static Type<Connect> connect() {
    Sequence<Connect> s = new Sequence<>();
    var to = s.required(0, "destinationRoutingAddress", DESTINATIONS, Connect::destinations);
    var correlation = s.optional(2, "correlationID", SHORT_OCTETS, Connect::correlationId);
    var cut = s.optional(3, "cutAndPaste", integer(0, 22), Connect::cutAndPaste);
    var original =
        s.optional(6, "originalCalledPartyID", ORIGINAL_CALLED, Connect::originalCalledNumber);
    var scf = s.optional(8, "scfID", SHORT_OCTETS, Connect::scfId);
    s.extensions(10);
    var interactions =
        s.optional(26, "serviceInteractionIndicators", OCTETS, Connect::serviceInteractions)
            .dispensable();
    var calling = s.optional(27, "callingPartyNumber", CALLING, Connect::callingNumber);
    var category = s.optional(28, "callingPartysCategory", CATEGORY, Connect::category);
    var redirecting = s.optional(29, "redirectingPartyID", REDIRECTING, Connect::redirectingNumber);
    var redirection = s.optional(30, "redirectionInformation", REDIRECTION, Connect::redirection);
    return s.of(
        f ->
            new Connect(
                to.in(f),
                correlation.in(f),
                cut.in(f),
                original.in(f),
                scf.in(f),
                interactions.in(f),
                calling.in(f),
                category.in(f),
                redirecting.in(f),
                redirection.in(f)));
  }

  static Type<InitiateCallAttempt> initiateCallAttempt() {
    Sequence<InitiateCallAttempt> s = new Sequence<>();
    var to =
        s.required(0, "destinationRoutingAddress", DESTINATIONS, InitiateCallAttempt::destinations);
    s.extensions(4);
    var interactions =
        s.optional(
                29,
                "serviceInteractionIndicators",
                OCTETS,
                InitiateCallAttempt::serviceInteractions)
            .dispensable();
    var calling = s.optional(30, "callingPartyNumber", CALLING, InitiateCallAttempt::callingNumber);
    return s.of(f -> new InitiateCallAttempt(to.in(f), interactions.in(f), calling.in(f)));
  }

  /** The cause of CS-1, or the CHOICE of CS-2. A cause that cannot be read must not keep a call. */
  static Type<ReleaseCall> releaseCall() {
    Cause unspecified = Cause.of(CauseValue.NORMAL_UNSPECIFIED, Location.TRANSIT);
    Sequence<ReleaseCall> s = new Sequence<>();
    var plain = s.universal(Tag.OCTET_STRING, "cause", CAUSE, ReleaseCall::cause).dispensable();
    var all = s.optional(2, "allCallSegments", allCallSegments(), any -> null).dispensable();
    Type<ReleaseCall> chosen =
        s.of(f -> Objects.requireNonNullElse(all.in(f), new ReleaseCall(plain.in(f))));
    return new Type<>() {
      @Override
      public ReleaseCall read(Tlv element) throws BerException {
        if (element.is(ASSOCIATED_CALL_SEGMENT)) {
          throw new Unperformable(InapError.UNEXPECTED_DATA_VALUE, "a call has only one segment");
        }
        return chosen.read(Tlv.constructed(Tag.SEQUENCE, element));
      }

      @Override
      public Tlv write(Tag tag, ReleaseCall release) {
        return CAUSE.write(tag, Objects.requireNonNullElse(release.cause(), unspecified));
      }

      @Override
      public Shown show(String name, Tlv element) throws BerException {
        return chosen.show(name, Tlv.constructed(Tag.SEQUENCE, element)).parts().get(0);
      }
    };
  }

  private static Type<ReleaseCall> allCallSegments() {
    Sequence<ReleaseCall> s = new Sequence<>();
    var cause = s.optional(0, "releaseCause", CAUSE, ReleaseCall::cause);
    return s.of(f -> new ReleaseCall(cause.in(f)));
  }

  static Type<CollectInformation> collectInformation() {
    Sequence<CollectInformation> s = new Sequence<>();
    s.extensions(4);
    return s.of(f -> new CollectInformation());
  }

  static Type<ResetTimer> resetTimer() {
    Sequence<ResetTimer> s = new Sequence<>();
    s.checked(0, "timerID", integer(0, 0).failingWith(InapError.UNEXPECTED_DATA_VALUE));
    var value = s.required(1, "timervalue", seconds(0, Integer.MAX_VALUE), ResetTimer::value);
    s.extensions(2);
    return s.of(f -> new ResetTimer(value.in(f)));
  }

  static Type<FurnishChargingInformation> furnishChargingInformation() {
    return OCTETS.as(FurnishChargingInformation::new, FurnishChargingInformation::characteristics);
  }
}
