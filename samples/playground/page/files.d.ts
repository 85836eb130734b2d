/** The bundler gives a sample's file as its text. */
declare module "#samples/*" {
  const text: string;
  export default text;
}
