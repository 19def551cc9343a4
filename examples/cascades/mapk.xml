<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model metaid="meta_mapk" id="mapk" name="MAPK cascade, mass action">
    <notes>
      <p xmlns="http://www.w3.org/1999/xhtml">Three tiers, in which every step goes through an enzyme-substrate complex. Parameter values are illustrative.</p>
    </notes>
    <annotation>
      <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
        <rdf:Description rdf:about="#meta_mapk">
          <bqbiol:isVersionOf>
            <rdf:Bag>
              <rdf:li rdf:resource="https://identifiers.org/GO:0000165"/>
            </rdf:Bag>
          </bqbiol:isVersionOf>
        </rdf:Description>
      </rdf:RDF>
    </annotation>
    <listOfCompartments>
      <compartment id="cell" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species metaid="meta_Ras" id="Ras" name="Ras-GTP" compartment="cell" initialConcentration="0.1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_Ras">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P01112"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_Raf" id="Raf" name="Raf" compartment="cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_Raf">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P04049"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_Ras_Raf" id="Ras_Raf" name="Ras-GTP:Raf" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_Ras_Raf">
              <bqbiol:hasPart>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P01112"/>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P04049"/>
                </rdf:Bag>
              </bqbiol:hasPart>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_RafP" id="RafP" name="Raf-P" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_RafP">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P04049"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species id="RafPase" name="Raf phosphatase" compartment="cell" initialConcentration="0.1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species metaid="meta_RafPase_RafP" id="RafPase_RafP" name="Raf phosphatase:Raf-P" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_RafPase_RafP">
              <bqbiol:hasPart>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P04049"/>
                </rdf:Bag>
              </bqbiol:hasPart>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_MEK" id="MEK" name="MEK" compartment="cell" initialConcentration="3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_MEK">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q02750"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_RafP_MEK" id="RafP_MEK" name="Raf-P:MEK" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_RafP_MEK">
              <bqbiol:hasPart>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P04049"/>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q02750"/>
                </rdf:Bag>
              </bqbiol:hasPart>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_MEKP" id="MEKP" name="MEK-P" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_MEKP">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q02750"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_RafP_MEKP" id="RafP_MEKP" name="Raf-P:MEK-P" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_RafP_MEKP">
              <bqbiol:hasPart>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P04049"/>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q02750"/>
                </rdf:Bag>
              </bqbiol:hasPart>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_MEKPP" id="MEKPP" name="MEK-PP" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_MEKPP">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q02750"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_PP2A" id="PP2A" name="PP2A" compartment="cell" initialConcentration="0.3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_PP2A">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P67775"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_PP2A_MEKPP" id="PP2A_MEKPP" name="PP2A:MEK-PP" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_PP2A_MEKPP">
              <bqbiol:hasPart>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P67775"/>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q02750"/>
                </rdf:Bag>
              </bqbiol:hasPart>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_PP2A_MEKP" id="PP2A_MEKP" name="PP2A:MEK-P" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_PP2A_MEKP">
              <bqbiol:hasPart>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P67775"/>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q02750"/>
                </rdf:Bag>
              </bqbiol:hasPart>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_ERK" id="ERK" name="ERK" compartment="cell" initialConcentration="3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_ERK">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P28482"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_MEKPP_ERK" id="MEKPP_ERK" name="MEK-PP:ERK" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_MEKPP_ERK">
              <bqbiol:hasPart>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q02750"/>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P28482"/>
                </rdf:Bag>
              </bqbiol:hasPart>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_ERKP" id="ERKP" name="ERK-P" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_ERKP">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P28482"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_MEKPP_ERKP" id="MEKPP_ERKP" name="MEK-PP:ERK-P" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_MEKPP_ERKP">
              <bqbiol:hasPart>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q02750"/>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P28482"/>
                </rdf:Bag>
              </bqbiol:hasPart>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_ERKPP" id="ERKPP" name="ERK-PP" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_ERKPP">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P28482"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_MKP3" id="MKP3" name="MKP3" compartment="cell" initialConcentration="0.3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_MKP3">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q16828"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_MKP3_ERKPP" id="MKP3_ERKPP" name="MKP3:ERK-PP" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_MKP3_ERKPP">
              <bqbiol:hasPart>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q16828"/>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P28482"/>
                </rdf:Bag>
              </bqbiol:hasPart>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_MKP3_ERKP" id="MKP3_ERKP" name="MKP3:ERK-P" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_MKP3_ERKP">
              <bqbiol:hasPart>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q16828"/>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P28482"/>
                </rdf:Bag>
              </bqbiol:hasPart>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
    </listOfSpecies>
    <listOfReactions>
      <reaction id="bind_Ras_Raf" name="binding of Raf and Ras-GTP" reversible="false">
        <listOfReactants>
          <speciesReference species="Ras" stoichiometry="1" constant="true"/>
          <speciesReference species="Raf" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Ras_Raf" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>Ras</ci><ci>Raf</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="10"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="unbind_Ras_Raf" name="unbinding of Raf and Ras-GTP" reversible="false">
        <listOfReactants>
          <speciesReference species="Ras_Raf" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Ras" stoichiometry="1" constant="true"/>
          <speciesReference species="Raf" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>Ras_Raf</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="phosphorylate_Raf" name="phosphorylation of Raf" reversible="false">
        <listOfReactants>
          <speciesReference species="Ras_Raf" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Ras" stoichiometry="1" constant="true"/>
          <speciesReference species="RafP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>Ras_Raf</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="bind_RafPase_RafP" name="binding of Raf-P and Raf phosphatase" reversible="false">
        <listOfReactants>
          <speciesReference species="RafPase" stoichiometry="1" constant="true"/>
          <speciesReference species="RafP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="RafPase_RafP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>RafPase</ci><ci>RafP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="10"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="unbind_RafPase_RafP" name="unbinding of Raf-P and Raf phosphatase" reversible="false">
        <listOfReactants>
          <speciesReference species="RafPase_RafP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="RafPase" stoichiometry="1" constant="true"/>
          <speciesReference species="RafP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>RafPase_RafP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="dephosphorylate_RafP" name="dephosphorylation of Raf-P" reversible="false">
        <listOfReactants>
          <speciesReference species="RafPase_RafP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="RafPase" stoichiometry="1" constant="true"/>
          <speciesReference species="Raf" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>RafPase_RafP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="bind_RafP_MEK" name="binding of MEK and Raf-P" reversible="false">
        <listOfReactants>
          <speciesReference species="RafP" stoichiometry="1" constant="true"/>
          <speciesReference species="MEK" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="RafP_MEK" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>RafP</ci><ci>MEK</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="10"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="unbind_RafP_MEK" name="unbinding of MEK and Raf-P" reversible="false">
        <listOfReactants>
          <speciesReference species="RafP_MEK" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="RafP" stoichiometry="1" constant="true"/>
          <speciesReference species="MEK" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>RafP_MEK</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="phosphorylate_MEK" name="phosphorylation of MEK" reversible="false">
        <listOfReactants>
          <speciesReference species="RafP_MEK" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="RafP" stoichiometry="1" constant="true"/>
          <speciesReference species="MEKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>RafP_MEK</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="bind_RafP_MEKP" name="binding of MEK-P and Raf-P" reversible="false">
        <listOfReactants>
          <speciesReference species="RafP" stoichiometry="1" constant="true"/>
          <speciesReference species="MEKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="RafP_MEKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>RafP</ci><ci>MEKP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="10"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="unbind_RafP_MEKP" name="unbinding of MEK-P and Raf-P" reversible="false">
        <listOfReactants>
          <speciesReference species="RafP_MEKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="RafP" stoichiometry="1" constant="true"/>
          <speciesReference species="MEKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>RafP_MEKP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="phosphorylate_MEKP" name="phosphorylation of MEK-P" reversible="false">
        <listOfReactants>
          <speciesReference species="RafP_MEKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="RafP" stoichiometry="1" constant="true"/>
          <speciesReference species="MEKPP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>RafP_MEKP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="bind_PP2A_MEKPP" name="binding of MEK-PP and PP2A" reversible="false">
        <listOfReactants>
          <speciesReference species="PP2A" stoichiometry="1" constant="true"/>
          <speciesReference species="MEKPP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="PP2A_MEKPP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>PP2A</ci><ci>MEKPP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="10"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="unbind_PP2A_MEKPP" name="unbinding of MEK-PP and PP2A" reversible="false">
        <listOfReactants>
          <speciesReference species="PP2A_MEKPP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="PP2A" stoichiometry="1" constant="true"/>
          <speciesReference species="MEKPP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>PP2A_MEKPP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="dephosphorylate_MEKPP" name="dephosphorylation of MEK-PP" reversible="false">
        <listOfReactants>
          <speciesReference species="PP2A_MEKPP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="PP2A" stoichiometry="1" constant="true"/>
          <speciesReference species="MEKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>PP2A_MEKPP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="bind_PP2A_MEKP" name="binding of MEK-P and PP2A" reversible="false">
        <listOfReactants>
          <speciesReference species="PP2A" stoichiometry="1" constant="true"/>
          <speciesReference species="MEKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="PP2A_MEKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>PP2A</ci><ci>MEKP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="10"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="unbind_PP2A_MEKP" name="unbinding of MEK-P and PP2A" reversible="false">
        <listOfReactants>
          <speciesReference species="PP2A_MEKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="PP2A" stoichiometry="1" constant="true"/>
          <speciesReference species="MEKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>PP2A_MEKP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="dephosphorylate_MEKP" name="dephosphorylation of MEK-P" reversible="false">
        <listOfReactants>
          <speciesReference species="PP2A_MEKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="PP2A" stoichiometry="1" constant="true"/>
          <speciesReference species="MEK" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>PP2A_MEKP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="bind_MEKPP_ERK" name="binding of ERK and MEK-PP" reversible="false">
        <listOfReactants>
          <speciesReference species="MEKPP" stoichiometry="1" constant="true"/>
          <speciesReference species="ERK" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MEKPP_ERK" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>MEKPP</ci><ci>ERK</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="10"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="unbind_MEKPP_ERK" name="unbinding of ERK and MEK-PP" reversible="false">
        <listOfReactants>
          <speciesReference species="MEKPP_ERK" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MEKPP" stoichiometry="1" constant="true"/>
          <speciesReference species="ERK" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>MEKPP_ERK</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="phosphorylate_ERK" name="phosphorylation of ERK" reversible="false">
        <listOfReactants>
          <speciesReference species="MEKPP_ERK" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MEKPP" stoichiometry="1" constant="true"/>
          <speciesReference species="ERKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>MEKPP_ERK</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="bind_MEKPP_ERKP" name="binding of ERK-P and MEK-PP" reversible="false">
        <listOfReactants>
          <speciesReference species="MEKPP" stoichiometry="1" constant="true"/>
          <speciesReference species="ERKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MEKPP_ERKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>MEKPP</ci><ci>ERKP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="10"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="unbind_MEKPP_ERKP" name="unbinding of ERK-P and MEK-PP" reversible="false">
        <listOfReactants>
          <speciesReference species="MEKPP_ERKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MEKPP" stoichiometry="1" constant="true"/>
          <speciesReference species="ERKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>MEKPP_ERKP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="phosphorylate_ERKP" name="phosphorylation of ERK-P" reversible="false">
        <listOfReactants>
          <speciesReference species="MEKPP_ERKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MEKPP" stoichiometry="1" constant="true"/>
          <speciesReference species="ERKPP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>MEKPP_ERKP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="bind_MKP3_ERKPP" name="binding of ERK-PP and MKP3" reversible="false">
        <listOfReactants>
          <speciesReference species="MKP3" stoichiometry="1" constant="true"/>
          <speciesReference species="ERKPP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MKP3_ERKPP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>MKP3</ci><ci>ERKPP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="10"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="unbind_MKP3_ERKPP" name="unbinding of ERK-PP and MKP3" reversible="false">
        <listOfReactants>
          <speciesReference species="MKP3_ERKPP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MKP3" stoichiometry="1" constant="true"/>
          <speciesReference species="ERKPP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>MKP3_ERKPP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="dephosphorylate_ERKPP" name="dephosphorylation of ERK-PP" reversible="false">
        <listOfReactants>
          <speciesReference species="MKP3_ERKPP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MKP3" stoichiometry="1" constant="true"/>
          <speciesReference species="ERKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>MKP3_ERKPP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="bind_MKP3_ERKP" name="binding of ERK-P and MKP3" reversible="false">
        <listOfReactants>
          <speciesReference species="MKP3" stoichiometry="1" constant="true"/>
          <speciesReference species="ERKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MKP3_ERKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>MKP3</ci><ci>ERKP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="10"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="unbind_MKP3_ERKP" name="unbinding of ERK-P and MKP3" reversible="false">
        <listOfReactants>
          <speciesReference species="MKP3_ERKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MKP3" stoichiometry="1" constant="true"/>
          <speciesReference species="ERKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>MKP3_ERKP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="dephosphorylate_ERKP" name="dephosphorylation of ERK-P" reversible="false">
        <listOfReactants>
          <speciesReference species="MKP3_ERKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MKP3" stoichiometry="1" constant="true"/>
          <speciesReference species="ERK" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k</ci><ci>MKP3_ERKP</ci></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
