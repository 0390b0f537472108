import type ts from "typescript";
import type { Finding } from "../../reports/finding";
import { readSettings, type ProjectSettings } from "./read-settings";
import { withShippedMarks } from "./shipped-marks";

export interface ProgramSettings extends ProjectSettings {
  /** About the marks that packages ship. */
  warnings: Finding[];
}

/** All the settings of a program that was made from a tsconfig. */
export function settingsOfProgram(program: ts.Program, entry: unknown): ProgramSettings {
  const fileNames = program.getSourceFiles().map(({ fileName }) => fileName);
  return withShippedMarks(readSettings(entry, program.getCompilerOptions().configFilePath), fileNames);
}
