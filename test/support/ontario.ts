/** What a book in therms and US dollars must never show. */
export const ONTARIO =
  /PGVA|QRAM|Ontario|\brider|true.up|utility.price|m³|_m3|Canadian|\bHST\b|T-service|load.balancing|handbook|quarter|\bcomponent|\btoll/gi;

/** The example book on which a report runs. */
export const exampleFor = (report) =>
  /^(gas-(cost-|rate|storage)|cost-against)/.test(report) ? 'valley' : 'egd';
