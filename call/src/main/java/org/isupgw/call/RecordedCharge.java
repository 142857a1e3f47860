package org.isupgw.call;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import org.isupgw.call.form.Forms;
import org.isupgw.db.CallRecord;
import org.isupgw.db.ChargeDetails;
import org.isupgw.db.Metering;
import org.isupgw.isup.tariff.Charge;
import org.isupgw.isup.tariff.Meter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts what a meter says into a record. It is for any thread. */
public final class RecordedCharge implements Metering {
  private static final Logger LOG = LoggerFactory.getLogger(RecordedCharge.class);
  private static final Forms<Meter.State> FORM = new Forms<>(Meter.State.class, Map.of());
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A meter that cannot be read leaves the charge as it was when the call was last noted. */
  @Override
  public CallRecord charged(CallRecord record) {
    try {
      CallRecord.Builder copy = record.toBuilder();
      Meter.State meter = FORM.read(JSON.readTree(record.meter()));
      note(meter, Objects.requireNonNull(record.releaseTime()), copy);
      return copy.build();
    } catch (JsonProcessingException | RuntimeException e) {
      LOG.warn("The charge of call {} may be too low, as its meter is damaged", record.id());
      return record;
    }
  }

  /** For {@link CallRecord#meter}. */
  static String text(Meter.State meter) {
    return FORM.write(meter).toString();
  }

  static void note(Meter.State meter, Instant end, CallRecord.Builder record) {
    meter.charge(end).ifPresent(charge -> note(charge, record));
  }

  /** Takes away what an earlier reading has left. */
  private static void note(Charge charge, CallRecord.Builder record) {
    record.withoutCharge();
    charge.amount().ifPresent(sum -> record.detail(ChargeDetails.CHARGE, sum.toPlainString()));
    if (!charge.currency().isEmpty()) {
      record.detail(ChargeDetails.CURRENCY, charge.currency());
    }
    charge.pulses().ifPresent(count -> record.detail(ChargeDetails.PULSES, count.toString()));
    record.detail(ChargeDetails.SOURCE, Recorder.word(charge.source()));
  }
}
