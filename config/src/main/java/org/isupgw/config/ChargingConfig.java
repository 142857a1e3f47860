package org.isupgw.config;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.isupgw.isup.tariff.Rates;
import org.isupgw.isup.tariff.Tariff;
import org.isupgw.isup.tariff.Tariffs;
import org.isupgw.isup.tariff.Unit;

/** The key {@code charging}: the band table and the tariff table. */
public final class ChargingConfig implements Tariffs {
  /** 163 TR 75.98 3.103: the codes "no charge" and "Zählimpuls", which need no row. */
  private static final List<Rates> CODED =
      List.of(Rates.FREE, new Rates(BigDecimal.ZERO, BigDecimal.ONE, List.of(), false));

  private final BandTable bands;
  private final Map<Integer, TariffRow> prices;
  private final Map<Integer, Tariff> tariffs = new TreeMap<>();
  private final String currency;
  private final Optional<BigDecimal> pulsePrice;

  ChargingConfig(
      BandTable bands,
      Map<Integer, TariffRow> prices,
      String currency,
      Optional<BigDecimal> pulsePrice) {
    this.bands = bands;
    this.prices = new TreeMap<>(prices);
    this.currency = currency;
    this.pulsePrice = pulsePrice;
    Unit money = Unit.money(currency);
    if (!prices.isEmpty()) {
      tariffs.put(0, Tariff.of(money, CODED.get(0)));
      tariffs.put(1, Tariff.of(Unit.PULSES, CODED.get(1)));
    }
    prices.forEach(
        (band, row) ->
            tariffs.put(band, Tariff.of(row.inPulses() ? Unit.PULSES : money, row.rates())));
  }

  @Override
  public boolean hasPrices() {
    return !prices.isEmpty();
  }

  @Override
  public Optional<Tariff> tariff(int band) {
    return Optional.ofNullable(tariffs.get(band));
  }

  @Override
  public Optional<Integer> band(String number, Instant at) {
    return bands.find(number, at).map(BandRow::band);
  }

  @Override
  public Optional<Instant> nextChange(String number, Instant after) {
    return bands.nextChange(number, after);
  }

  @Override
  public String currency() {
    return currency;
  }

  @Override
  public Optional<BigDecimal> pulsePrice() {
    return pulsePrice;
  }

  /** Where the row stands that gives the number its band. */
  public Optional<String> rowOf(String number, Instant at) {
    return bands.find(number, at).map(row -> row.origin().describe());
  }

  /** A band's price in words. Empty if it has none. */
  public Optional<String> price(int band) {
    String worth =
        pulsePrice.map(each -> ", a pulse at " + each.toPlainString() + " " + currency).orElse("");
    return Optional.ofNullable(prices.get(band))
        .map(row -> row.describe(currency) + (row.inPulses() ? worth : ""))
        .or(() -> tariff(band).map(any -> band == 0 ? "free" : "one pulse" + worth));
  }

  /** Each prefix of a row counts. */
  public int bandRows() {
    return bands.size();
  }

  /** The bands of the files' rows, by their conditions in words. */
  public Map<String, Integer> bandsOfFiles() {
    return bands
        .rows()
        .filter(row -> row.origin().isInFile())
        .collect(Collectors.toMap(BandRow::conditions, BandRow::band, (a, b) -> a, TreeMap::new));
  }

  /** The prices of the files' rows in words, by band. */
  public Map<Integer, String> pricesOfFiles() {
    return prices.values().stream()
        .filter(row -> row.origin().isInFile())
        .collect(
            Collectors.toMap(
                TariffRow::band, row -> row.describe(currency), (a, b) -> a, TreeMap::new));
  }

  /** A line for {@code check}. Empty if there is no table. */
  public Optional<String> summary() {
    return bands.size() == 0 && prices.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Charging: prefixes with a band: %d, bands with a price: %d%s"
                .formatted(
                    bands.prefixes(), prices.size(), currency.isEmpty() ? "" : ", in " + currency));
  }

  @Override
  public String toString() {
    return "Charging[" + bands.rows().toList() + prices + currency + pulsePrice + "]";
  }
}
