import { oneOf } from "../reports/words";
import { closestTo } from "../syntax/spelling";

/** The part of JSON Schema that the options need. One description serves validation and the published schema. */
export interface Shape {
  description?: string;
  type?: "string" | "boolean" | "integer" | "array" | "object";
  enum?: readonly (string | number)[];
  minLength?: 1;
  minimum?: 0;
  items?: Shape;
  properties?: Record<string, Shape>;
  required?: string[];
  additionalProperties?: false;
  anyOf?: Shape[];
}

export interface Problem {
  /** The keys and indexes that lead from the plugin entry to the wrong value. */
  path: (string | number)[];
  message: string;
  remedy: string;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function typeOf(value: unknown): string {
  if (Number.isInteger(value) && Number(value) >= 0) return "integer";
  return Array.isArray(value) ? "array" : value === null ? "null" : typeof value;
}

function quoted(names: readonly (string | number)[]): string {
  return oneOf(names.map((name) => JSON.stringify(name)));
}

function expectationOf(shape: Shape): string {
  if (shape.enum) return quoted(shape.enum);
  if (shape.anyOf) return oneOf([...new Set(shape.anyOf.map(expectationOf))]);
  if (shape.items) return `an array in which each item is ${expectationOf(shape.items)}`;
  if (shape.properties) return `an object with keys from ${quoted(Object.keys(shape.properties))}`;
  if (shape.type === "integer") return "a whole number, counted from 0";
  return shape.type === "boolean" ? "true or false" : "a string that is not empty";
}

function nameOfPath(path: Problem["path"]): string {
  return path.map((key, index) => (typeof key === "number" ? `[${key}]` : index ? `.${key}` : key)).join("");
}

function suggestion(word: unknown, names: readonly string[] | undefined): string {
  const closest = typeof word === "string" && names && closestTo(word, names);
  return closest ? `Did you mean "${closest}"? ` : "";
}

function wrongValue(value: unknown, shape: Shape, path: Problem["path"]): Problem[] {
  const fault = value === undefined ? "is missing" : `cannot be ${JSON.stringify(value)}`;
  const remedy = `${suggestion(value, shape.enum?.map(String))}Give ${expectationOf(shape)}.`;
  return [{ path, message: `The loose-ends option '${nameOfPath(path)}' ${fault}.`, remedy }];
}

function validateObject(value: Record<string, unknown>, shape: Shape, path: Problem["path"]): Problem[] {
  const properties = new Map(Object.entries(shape.properties ?? {}));
  const names = [...properties.keys()];
  return [...new Set([...Object.keys(value), ...(shape.required ?? [])])].flatMap((key) => {
    const property = properties.get(key);
    if (property) return validate(value[key], property, [...path, key]);
    const message = `loose-ends has no option '${nameOfPath([...path, key])}'.`;
    return [{ path: [...path, key], message, remedy: `${suggestion(key, names)}Use ${quoted(names)}.` }];
  });
}

function validateChoice(value: unknown, shape: Shape, choices: Shape[], path: Problem["path"]): Problem[] {
  const fitting = choices.filter((choice) => choice.type === typeOf(value));
  if (!isRecord(value) || fitting.length === 0)
    return fitting[0] ? validate(value, fitting[0], path) : wrongValue(value, shape, path);
  // Objects are told apart by their `from`.
  const sources = fitting.flatMap((choice) => choice.properties?.from?.enum ?? []);
  const choice = fitting[sources.findIndex((source) => source === value.from)];
  return choice ? validate(value, choice, path) : wrongValue(value.from, { enum: sources }, [...path, "from"]);
}

export function validate(value: unknown, shape: Shape, path: Problem["path"] = []): Problem[] {
  if (shape.anyOf) return validateChoice(value, shape, shape.anyOf, path);
  if (shape.enum) return shape.enum.some((allowed) => allowed === value) ? [] : wrongValue(value, shape, path);
  if (typeOf(value) !== shape.type || (shape.minLength && value === "")) return wrongValue(value, shape, path);
  if (Array.isArray(value)) return value.flatMap((item, index) => validate(item, shape.items ?? {}, [...path, index]));
  return isRecord(value) ? validateObject(value, shape, path) : [];
}
