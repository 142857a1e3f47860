package org.isupgw.gateway.flow;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.isupgw.gateway.flow.Bill.Price;

/** One edition of the charging tables: as text for the gateway, and as values for the witnesses. */
record RandomTariffs(int edition) {
  /** Numbers that an origin may zone itself. Their prices are the same in each edition. */
  static final String ZONED = "+494";

  /** What neighbours send. Band 99 has no price. */
  static final List<Integer> BANDS = List.of(0, 1, 9, 10, 11, 12, 13, 14, 99);

  private static final String TEMPLATE =
      """
      charging:
        currency: EUR
        pulsePrice: 0.0#
        bands:
          - {prefix: "+493", band: 12}
          - {prefix: "+493", band: 13, time: [ODD]}
          - {prefix: "+494", band: 20}
          - {prefix: "+494", band: 21, time: [ODD]}
          - {prefix: ["+495", "+496"], band: 1#}
        tariffs:
          - {band: 9, perMinute: 0.#9}
          - {band: 10, perMinute: 1.#0, increments: 6/1}
          - {band: 11, perMinute: 0.99, increments: 3/3, setup: 0.1#}
          - {band: 12, perUnit: 0.0#5, increments: 2.5}
          - {band: 13, pulses: #, increments: 4/2, setupPulses: 1}
          - {band: 14, setup: 0.#5}
          - {band: 20, perMinute: 0.10}
          - {band: 21, perMinute: 0.50, increments: 7/7, setup: 0.02}
      """;

  static RandomTariffs draw(Weather weather) {
    return new RandomTariffs(1 + weather.random.nextInt(3));
  }

  String yaml() {
    return TEMPLATE.replace("#", "" + edition).replace("ODD", RandomConfig.oddMinutes());
  }

  Optional<Price> price(int band) {
    return Optional.ofNullable(
        switch (band) {
          case 0 -> Price.once(BigDecimal.ZERO);
          case 1 -> Price.once(BigDecimal.ONE).inPulsesOf(figure("0.0#"));
          case 9 -> Price.perMinute(figure("0.#9"), 1, 1);
          case 10 -> Price.perMinute(figure("1.#0"), 6, 1);
          case 11 -> Price.perMinute(figure("0.99"), 3, 3).withSetUp(figure("0.1#"));
          case 12 -> Price.perUnit(figure("0.0#5"), 2500, 2500);
          case 13 ->
              Price.perUnit(figure("#"), 4000, 2000)
                  .withSetUp(BigDecimal.ONE)
                  .inPulsesOf(figure("0.0#"));
          case 14 -> Price.once(figure("0.#5"));
          case 20 -> Price.perMinute(figure("0.10"), 1, 1);
          case 21 -> Price.perMinute(figure("0.50"), 7, 7).withSetUp(figure("0.02"));
          default -> null;
        });
  }

  /** Of a {@link #ZONED} number. */
  static int bandAt(Instant time) {
    long minute = Duration.between(FlowTest.START, time).toMinutes();
    return minute < 60 && minute % 2 == 1 ? 21 : 20;
  }

  private BigDecimal figure(String text) {
    return new BigDecimal(text.replace("#", "" + edition));
  }
}
