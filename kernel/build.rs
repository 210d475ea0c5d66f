fn main() {
    // `prolog3 install` embeds this folder, and cargo cannot see by itself that a file was added to it.
    println!("cargo::rerun-if-changed=../kernelspec/data");
}
