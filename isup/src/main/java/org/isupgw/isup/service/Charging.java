package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.CHARGING_INFORMATION;
import static org.isupgw.isup.Parameters.NATIONAL_CALL;

import java.util.List;
import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.German;
import org.isupgw.isup.German.Charging.Result;
import org.isupgw.isup.GermanFf;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.profile.Option;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.runtime.Saved;

/** Charge bands, as the exchange that keeps the call record (163 TR 75.98 2.1.9). */
final class Charging extends Procedure {
  /** Half of the details that a record has room for. */
  private static final int MOST_LISTED = 32;

  @Saved private boolean zoned;
  private transient boolean heard;
  @Saved private int bands;
  @Saved private int refused;

  Charging(ServiceCall call) {
    super(call);
  }

  @Override
  void send(IsupMessage message) {
    super.send(message.type() == IAM ? zone(message) : message);
  }

  @Override
  void received(IsupMessage message) {
    switch (message.type()) {
      case CHG -> takeFirstBand(message);
      case CHGE -> changeBand(message);
      case ANM, CON -> answered(message);
      default -> super.received(message);
    }
  }

  /** Whether a CHG was heard matters only before the answer. */
  SavedIsupCall.Charges saved() {
    return new SavedIsupCall.Charges(zoned, bands, refused);
  }

  void restore(SavedIsupCall.Charges saved) {
    zoned = saved.zoned();
    bands = saved.bands();
    refused = saved.refused();
  }

  /** 2.1.9.1: whoever knows the zone says so. */
  private IsupMessage zone(IsupMessage iam) {
    Indicators<GermanFf.Call> national = iam.get(NATIONAL_CALL).orElse(GermanFf.Call.EMPTY);
    heard = false;
    zoned = national.get(GermanFf.Call.ZONED) || calls(ServiceOptions.ZONED_DESTINATIONS);
    return zoned ? iam.with(NATIONAL_CALL, national.with(GermanFf.Call.ZONED, true)) : iam;
  }

  /** 2.1.9.1 and 2.1.9.4: a CHG counts only as the first word on an unzoned, unanswered call. */
  private void takeFirstBand(IsupMessage chg) {
    if (!call.isIncoming() && !zoned && !heard && !call.isAnswered()) {
      chg.get(CHARGE_BAND).ifPresent(this::note);
      heard = bands > 0;
    }
  }

  /** 2.1.9.4: the sender clears the call unless each CHGE is acknowledged with its number. */
  private void changeBand(IsupMessage chge) {
    Optional<Integer> band = chge.get(CHARGE_BAND);
    boolean accepted =
        band.isPresent() && !call.isIncoming() && calls(ServiceOptions.CHARGING_DESTINATIONS);
    heard = true;
    if (accepted) {
      note(band.get());
    } else {
      call.facts.note("chargeBandsRefused", ++refused);
    }
    int sequence =
        chge.get(CHARGING_INFORMATION).map(given -> given.get(German.Charging.SEQUENCE)).orElse(0);
    IsupMessage chgea =
        IsupMessage.of(CHGEA)
            .with(
                CHARGING_INFORMATION,
                German.Charging.EMPTY
                    .with(German.Charging.SEQUENCE, sequence)
                    .with(
                        German.Charging.RESULT,
                        accepted ? Result.ZONE_CHANGED : Result.ZONE_NOT_CHANGED));
    super.send(band.map(value -> chgea.with(CHARGE_BAND, value)).orElse(chgea));
  }

  /** 2.1.9.5. Nobody pays for a call with priority to get through. */
  private void answered(IsupMessage answer) {
    boolean chargeable = zoned || bands > 0 || call.hasPriority();
    if (!chargeable && call.profile.get(ServiceOptions.REQUIRES_CHARGE_BAND)) {
      call.clear(
          call.rel(CauseValue.NORMAL_UNSPECIFIED), "the call was answered without a charge band");
    } else {
      super.received(answer);
    }
  }

  private void note(int band) {
    bands++;
    call.facts.note("chargeBand", band);
    call.facts.note("chargeBands", bands);
    call.facts.note("chargeBand" + Math.min(bands, MOST_LISTED), band + " " + call.facts.now());
    call.user.chargeBandTaken();
  }

  private boolean calls(Option<List<String>> prefixes) {
    String called = call.iam().get(CALLED_NUMBER).map(call.trunk.numbers()).orElse("");
    return call.profile.get(prefixes).stream().anyMatch(called::startsWith);
  }
}
