package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.CHARGING_INFORMATION;
import static org.isupgw.isup.Parameters.NATIONAL_CALL;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.German;
import org.isupgw.isup.German.Charging.Result;
import org.isupgw.isup.GermanFf;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.profile.Option;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.isup.profile.Side;
import org.isupgw.isup.tariff.Meter;
import org.isupgw.isup.tariff.Source;
import org.isupgw.isup.tariff.Tariffs;
import org.isupgw.runtime.Saved;
import org.jspecify.annotations.Nullable;

/**
 * Charge bands (163 TR 75.98 2.1.9). Where both sides of the call have these messages, they pass.
 * Where only the callee's has, we are the origin. Where only the caller's has, {@link CallZoning}
 * tells it the band. A SIP-I peer has no chain of its own, so the trunk group that it faces acts
 * for it.
 */
final class Charging extends Procedure {
  /** Half of the details that a record has room for. */
  private static final int MOST_LISTED = 32;

  /** What has come from the callee's side. It matters only before the answer. */
  private enum Heard {
    NOTHING,
    /** Only bands that the tariff table does not have. */
    UNKNOWN_BAND,
    OTHER
  }

  @Saved private boolean zoned;
  private transient Heard heard = Heard.NOTHING;
  @Saved private int bands;
  @Saved private int refused;

  /** Null unless we have determined the band. */
  @Saved private @Nullable CallZoning zoning;

  /** Whether tariff information has begun to come, in segments. */
  private final transient BooleanSupplier tariffIsComing;

  Charging(ServiceCall call, BooleanSupplier tariffIsComing) {
    super(call);
    this.tariffIsComing = tariffIsComing;
  }

  @Override
  void send(IsupMessage message) {
    if (call.isIncoming()) {
      backward(message);
    } else {
      forward(message);
    }
  }

  @Override
  void received(IsupMessage message) {
    if (call.isIncoming()) {
      forward(message);
    } else {
      backward(message);
    }
  }

  @Override
  void stop() {
    if (zoning != null) {
      zoning.stop();
    }
  }

  SavedIsupCall.Charges saved() {
    return new SavedIsupCall.Charges(
        zoned, bands, refused, Optional.ofNullable(zoning).map(CallZoning::saved));
  }

  void restore(SavedIsupCall.Charges saved) {
    zoned = saved.zoned();
    bands = saved.bands();
    refused = saved.refused();
    zoning = saved.own().map(own -> new CallZoning(this, own)).orElse(null);
  }

  void activate(Duration gap) {
    if (zoning != null) {
      zoning.activate(gap);
    }
  }

  /** 2.1.9.3: service logic may give a band to any call of an exchange, also to a zoned one. */
  void order(int band) {
    if (zoning != null) {
      zoning.order(band);
    } else if (callerHas(CHGE)) {
      zoning =
          new CallZoning(this, new SavedIsupCall.OwnBand("", band, Optional.of(band), 0, false));
      zoning.begin();
    }
  }

  /** Whether we are the origin and have zoned the call, so that its bands are for our meter. */
  boolean isOwnZone() {
    return zoned && !call.isIncoming();
  }

  /** Whether the origin would still take a CHG, as far as the call's own state tells. */
  boolean takesFirstBand() {
    return !zoned && heard == Heard.NOTHING && !(call.isIncoming() && call.isAnswered());
  }

  boolean callerHas(MessageType type) {
    return call.isIncoming() ? call.profile.allows(type) : call.role().passes(type);
  }

  /** Whether bands are left to the callee's side. A SIP-I peer need not know of them. */
  boolean calleeZones() {
    return calleeHas(CHG) && !(call.isIncoming() && facesPeer());
  }

  private boolean calleeHas(MessageType type) {
    return call.isIncoming() ? call.role().passes(type) : call.profile.allows(type);
  }

  void toCaller(IsupMessage message) {
    if (call.isIncoming()) {
      super.send(message);
    } else {
      super.received(message);
    }
  }

  void note(int band) {
    bands++;
    call.facts.note("chargeBand", band);
    call.facts.note("chargeBands", bands);
    call.facts.note("chargeBand" + Math.min(bands, MOST_LISTED), band + " " + call.facts.now());
    call.user.chargeBandTaken();
  }

  void noteRefusal() {
    call.facts.note("chargeBandsRefused", ++refused);
  }

  private void toCallee(IsupMessage message) {
    if (call.isIncoming()) {
      super.received(message);
    } else {
      super.send(message);
    }
  }

  private void forward(IsupMessage message) {
    switch (message.type()) {
      case IAM -> toCallee(zone(message));
      case CHGEA -> acknowledged(message);
      case CHG -> {
        if (calleeHas(CHG)) {
          toCallee(message);
        }
      }
      case CHGE -> {
        // 1.102: only a destination sends it, so there is nothing that it could change here.
        if (calleeHas(CHGE)) {
          toCallee(message);
        } else {
          noteRefusal();
          toCaller(acknowledgement(message, Result.ZONE_NOT_CHANGED));
        }
      }
      default -> toCallee(message);
    }
  }

  private void backward(IsupMessage message) {
    switch (message.type()) {
      case CHG -> firstBand(message);
      case CHGE -> changeOfBand(message);
      case ACM, CPG -> {
        toCaller(message);
        if (!call.isAnswered() && !calleeHas(CHG) && CallZoning.showsTheCallee(message)) {
          tellBand();
        }
      }
      case ANM, CON -> answered(message);
      default -> toCaller(message);
    }
  }

  /** 2.1.9.1: an origin that knows the zone says so, and in transit the indicator passes. */
  private IsupMessage zone(IsupMessage iam) {
    heard = Heard.NOTHING;
    zoned = iam.get(NATIONAL_CALL).map(given -> given.get(GermanFf.Call.ZONED)).orElse(false);
    if (call.isIncoming() || !calls(ServiceOptions.ZONED_DESTINATIONS) || callerHas(CHG)) {
      return iam;
    }
    zoned = true;
    if (zoning == null) {
      beginZoning();
    }
    return iam.with(
        NATIONAL_CALL,
        iam.get(NATIONAL_CALL).orElse(GermanFf.Call.EMPTY).with(GermanFf.Call.ZONED, true));
  }

  /** 2.1.9.3. The NP.FF in its IAM shows that a SIP-I caller knows of bands. */
  private void tellBand() {
    if (awaitsBand()
        && call.life.state().hasUser()
        && (call.isIncoming() || (call.iam().has(NATIONAL_CALL) && facesPeer()))
        && callerHas(CHG)
        && !calleeZones()) {
      beginZoning();
    }
  }

  private boolean awaitsBand() {
    return !zoned && zoning == null && heard == Heard.NOTHING;
  }

  private void beginZoning() {
    zoning = CallZoning.of(this).orElse(null);
    if (zoning != null) {
      zoning.begin();
    }
  }

  private void endZoning() {
    stop();
    zoning = null;
  }

  /** 2.1.9.1 and 2.1.9.4: a CHG counts only as the first word on an unzoned, unanswered call. */
  private void firstBand(IsupMessage chg) {
    boolean passes = callerHas(CHG);
    boolean counts = awaitsBand() && !call.isAnswered();
    Optional<Integer> band = chg.get(CHARGE_BAND).filter(any -> counts);
    if (band.isPresent() && (passes || isKnown(band.get()))) {
      take(band.get());
    }
    if (passes) {
      toCaller(chg);
    }
  }

  /** 2.1.9.4: the sender clears the call unless each CHGE is acknowledged with its number. */
  private void changeOfBand(IsupMessage chge) {
    if (zoning != null && zoning.isOrdered()) {
      // Service logic has set the caller's price. "Not changed" would end the call.
      toCallee(acknowledgement(chge, Result.ZONE_CHANGED));
      return;
    }
    if (callerHas(CHGE)) {
      heard = Heard.OTHER;
      if (zoning != null && !zoning.awaitsAcknowledgement()) {
        endZoning();
      }
      toCaller(chge);
      return;
    }
    Optional<Integer> band =
        chge.get(CHARGE_BAND)
            .filter(any -> calls(ServiceOptions.CHARGING_DESTINATIONS))
            .filter(this::isKnown);
    band.ifPresentOrElse(this::take, this::noteRefusal);
    heard = heard == Heard.NOTHING ? Heard.OTHER : heard;
    toCallee(
        acknowledgement(chge, band.isPresent() ? Result.ZONE_CHANGED : Result.ZONE_NOT_CHANGED));
  }

  /** In transit a band counts once the origin has taken it. */
  private void acknowledged(IsupMessage chgea) {
    if (zoning != null && zoning.takes(chgea)) {
      return;
    }
    if (calleeHas(CHGEA) && (heard != Heard.NOTHING || call.isAnswered())) {
      if (CallZoning.refuses(chgea)) {
        noteRefusal();
      } else {
        chgea.get(CHARGE_BAND).ifPresent(this::take);
      }
    }
    toCallee(chgea);
  }

  private void answered(IsupMessage answer) {
    if (lacksZone()) {
      String why =
          heard == Heard.UNKNOWN_BAND
              ? "the call was answered with a charge band that the tariff table does not have"
              : "the call was answered without a charge band";
      call.clear(call.rel(CauseValue.NORMAL_UNSPECIFIED), why);
    } else {
      if (bands > 0 && mayFollowTheAnswer()) {
        call.user.meter().startBand();
      }
      tellBand();
      toCaller(answer);
    }
  }

  /** 2.1.9.5. Nobody pays for a call with priority to get through. */
  private boolean lacksZone() {
    Option<Boolean> required =
        heard == Heard.UNKNOWN_BAND
            ? ServiceOptions.REQUIRES_KNOWN_BAND
            : ServiceOptions.REQUIRES_CHARGE_BAND;
    return call.profile.get(required)
        && !zoned
        && bands == 0
        && !callerHas(CHG)
        && !isExempt()
        && !tariffIsComing.getAsBoolean()
        && call.user.meter().advised().isEmpty();
  }

  /** Whether the call must not end for want of a charge. */
  boolean isExempt() {
    return call.hasPriority() || call.user.hasPriority() || call.user.isEmergency();
  }

  /** Without a tariff table any band is. One that is not is noted. */
  private boolean isKnown(int band) {
    Tariffs tables = call.user.tariffs();
    boolean known = !tables.hasPrices() || tables.tariff(band).isPresent();
    if (!known) {
      heard = Heard.UNKNOWN_BAND;
      call.facts.note("chargeBandUnknown", band);
    }
    return known;
  }

  /** A caller's exchange keeps its own meter. Ours runs for a SIP-I caller, who may want advice. */
  private void take(int band) {
    heard = Heard.OTHER;
    if (isOwnZone()) {
      endZoning();
    }
    note(band);
    boolean meters = !callerHas(CHG) || (!call.isIncoming() && facesPeer());
    if (meters) {
      meter(band, Source.BAND);
    }
  }

  void meter(int band, Source source) {
    if (!call.user.tariffs().hasPrices()) {
      return;
    }
    if (mayFollowTheAnswer() && !call.isAnswered()) {
      call.user.meter().applyBand(band, source, Meter.Control.AWAIT_START);
    } else {
      call.user.meter().applyBand(band, source);
    }
  }

  /** Service logic may have answered the caller before it calls this callee. */
  private boolean mayFollowTheAnswer() {
    return !call.isIncoming() && call.role().hasServiceLogic();
  }

  private boolean facesPeer() {
    return call.role().beyond().contains(Side.SIP_I);
  }

  private static IsupMessage acknowledgement(IsupMessage chge, Result result) {
    int sequence =
        chge.get(CHARGING_INFORMATION).map(given -> given.get(German.Charging.SEQUENCE)).orElse(0);
    IsupMessage chgea =
        IsupMessage.of(CHGEA)
            .with(
                CHARGING_INFORMATION,
                German.Charging.EMPTY
                    .with(German.Charging.SEQUENCE, sequence)
                    .with(German.Charging.RESULT, result));
    return chge.get(CHARGE_BAND).map(band -> chgea.with(CHARGE_BAND, band)).orElse(chgea);
  }

  private boolean calls(Option<List<String>> option) {
    List<String> prefixes = call.profile.get(option);
    if (prefixes.isEmpty()) {
      return false;
    }
    String called = call.iam().get(CALLED_NUMBER).map(call.trunk.numbers()).orElse("");
    return prefixes.stream().anyMatch(called::startsWith);
  }
}
