package org.isupgw.config;

import java.util.List;
import java.util.regex.Pattern;

/** The columns of a portability file, with their English, German and Hungarian headings. */
final class PortabilityColumns {
  private static final String EXTENSIONS =
      "(durchwahl|extension|^ext|nebenstelle|^ddi|mellek|suffix)";
  private static final String ROUTING = "rout|^l?rn|[^e]rn$|kennung|iranyit|^pk|pk$|^nrn$";

  /** Calls never go to the network that the number has left. */
  private static final CsvColumn DONOR =
      CsvColumn.passedOver(
          "donor",
          "abgeb|donor|donat|losing|atado|^pkabg?$|rangeholder|eigentumer|ursprung|bisher|vorher"
              + "|^(old|former|prev|orig|alt|regi|elozo)|(old|alt)$|^(from|von|source|quell)"
              + "(rn|rout|operator|network|carrier|pk|netz)|(rn|operator|network|carrier|pk|kennung|netz)(from|von)$");

  private static final CsvColumn NAME =
      CsvColumn.passedOver(
          "name",
          "name$|neve?$|^(kunden|customer|ticket|auftrags?|order|lfd|account|konto|contract|vertrags"
              + "|contact|kontakt|case|vorgangs|referen(ce|z)|serial|sequence|row|haus)(num|nr)");

  static final CsvColumn VALID_UNTIL =
      CsvColumn.matching(
          "validUntil",
          "gultigbis|gueltigbis|(valid|effective)(until|to|till|thr)|expir|ablauf|^(ende?|to|bis)dat|datumbis|dateto"
              + "|(geloscht|deleted|removed)(am|at|on)|(losch|delet).*dat|ervenyes.*(vege|ig)$|lejar");

  static final CsvColumn VALID_FROM =
      CsvColumn.matching(
          "validFrom",
          "(gultig|gueltig|wirksam|aktiv|portiert)(ab|von|seit|am)|(valid|active)(from|since)|effective"
              + "|^port.*(dat|termin|zeit|time)|^ported(at|on)|^(start|begin|from|activation|aktivierung|schalt).*(dat|time|termin)"
              + "|^(ab|seit|since|datum|date|termin|stichtag|kezdet)$|datum(von|ab)|datefrom"
              + "|ervenyes.*(kezd|tol)|hatalyba|hordozas.*(datum|ido)");

  static final CsvColumn STATUS =
      CsvColumn.matching(
          "status", "status|^state$|^action$|^aktion$|^operation$|^vorgang$|allapot|muvelet");
  static final CsvColumn ACTIVE =
      CsvColumn.of("active", "aktiv", "valid", "gültig", "enabled", "érvényes");
  static final CsvColumn DELETED =
      CsvColumn.of("deleted", "gelöscht", "inactive", "inaktiv", "törölt", "törölve");

  static final CsvColumn ROUTING_NUMBER = CsvColumn.matching("routingNumber", itself(ROUTING));

  /** Holds the routing number, unless a column of its own does and this one has names. */
  static final CsvColumn RECIPIENT =
      CsvColumn.matching(
          "recipient",
          "aufnehm|recipient|gaining|receiving|atvevo|^(new|neue?[rs]?|to|uj|ziel)(operator|network|carrier|provider|netz|anbieter|szolg)");

  static final CsvColumn COUNTRY_CODE =
      CsvColumn.matching(
          "countryCode", "^countrycode|^land.*(vorwahl|kennz)|^cc$|^orszag(kod|hivo)");
  static final CsvColumn AREA_CODE =
      CsvColumn.matching(
          "areaCode",
          "^(orts|netz|telefon)?vorwahl((mit|ohne).*)?$|^(onkz|onk|onb|ndc|npa|area|dialling?code)$|^areacode"
              + "|^ortsnetz(kenn.*)?$|^(netz|orts)?kennzahl$|^korzet");

  static final CsvColumn LAST_EXTENSION =
      CsvColumn.matching(
          "lastExtension",
          EXTENSIONS + ".*(bis|to|ende?|last|ig|vege)$|^(bis|to|last|letzte)" + EXTENSIONS);
  static final CsvColumn EXTENSION =
      CsvColumn.matching("extension", "^(?!.*(mit|with|ohne))(?=.*" + EXTENSIONS + ")(?!extern)");

  /** Of numbers: a count of channels or of calls makes no range. */
  static final CsvColumn COUNT =
      CsvColumn.matching(
          "count",
          "^(anzahl|quantity|count)((der|of)?(ruf)?(num|nr|rn|msn).*)?$|(nummern|number)(anzahl|count)$"
              + "|^(block|range)?size$|blockgro|^darab|^menge$");

  static final CsvColumn LAST =
      CsvColumn.matching(
          "last",
          "^(bis|to|ende?|last|ig|stop)$|(num|nr|range|block|bereich|dn|szam|tartomany).*(bis|to|ende?|last|stop|high|ig|vege)$"
              + "|^(bis|to|end|last|letzte|utolso|zaro).*(num|nr|range|block|dn|szam)");

  static final CsvColumn NUMBER =
      CsvColumn.matching(
          "number",
          itself(
              "num|prefix|block|msisdn|dn$|szam|rufnr|phone|telefon|range|bereich|tartomany|e164"
                  + "|^(von|from|start|first|anfang|tol)$"));

  /** From the particular to the general. */
  static final List<CsvColumn> ALL =
      List.of(
          DONOR,
          NAME,
          VALID_UNTIL,
          VALID_FROM,
          STATUS,
          ACTIVE,
          DELETED,
          AREA_CODE,
          COUNTRY_CODE,
          ROUTING_NUMBER,
          RECIPIENT,
          LAST_EXTENSION,
          EXTENSION,
          COUNT,
          LAST,
          NUMBER);

  /** A day under such a heading is the first without the port, and not the last with it. */
  static final Pattern DAY_OF_DELETION = Pattern.compile("losch|delet|removed");

  private PortabilityColumns() {}

  /** Finds the two columns that every file has, and returns that of the routing number. */
  static CsvColumn complete(CsvHeader header) throws BadValue {
    if (header.has(LAST_EXTENSION)) {
      header.require(EXTENSION);
    }
    CsvColumn routing =
        header.has(RECIPIENT) && !header.has(ROUTING_NUMBER) ? RECIPIENT : ROUTING_NUMBER;
    if (!header.isWritten() || (isAtOrFree(header, NUMBER, 0) && isAtOrFree(header, routing, 1))) {
      header.assume(List.of(NUMBER, routing));
    }
    header.require(NUMBER, AREA_CODE);
    header.require(ROUTING_NUMBER, RECIPIENT);
    return routing;
  }

  /** The type or the length of a number is no number. */
  private static String itself(String pattern) {
    return "^(?!.*(type?|nart|tipusa?|lange|length|plan|format)$).*(" + pattern + ")";
  }

  private static boolean isAtOrFree(CsvHeader header, CsvColumn column, int position) {
    return header.has(column) ? header.position(column) == position : header.isFree(position);
  }
}
